import type { Matrix } from "./matrix.js";
import { reference } from "./reference.js";
import { transposed, viewOf } from "./view.js";

export function multiply(
  c: Matrix,
  a: Matrix,
  b: Matrix,
  { transposeA = false, transposeB = false, alpha = 1, beta = 0, lower = false } = {},
): void {
  reference.multiply({
    c: viewOf(c),
    a: viewOf(a, transposeA),
    b: viewOf(b, transposeB),
    alpha,
    beta,
    lower,
  });
}
export function rankUpdate(c: Matrix, a: Matrix, { transpose = false, alpha = 1, beta = 0 } = {}): void {
  multiply(c, a, a, { transposeA: transpose, transposeB: !transpose, alpha, beta, lower: true });
}
export function cholesky(a: Matrix): number {
  return reference.cholesky(viewOf(a));
}
export function solveColumns(l: Matrix, b: Matrix, { transpose = false } = {}): void {
  reference.solve(viewOf(l), viewOf(b), transpose);
}
export function solveRows(l: Matrix, b: Matrix, { transpose = false } = {}): void {
  reference.solve(viewOf(l), transposed(viewOf(b)), transpose);
}
export function invertTriangular(l: Matrix): void {
  reference.invert(viewOf(l));
}
export function invertFromCholesky(l: Matrix): void {
  reference.invert(viewOf(l));
  reference.gram(viewOf(l));
}
export function multiplyVector(a: Matrix, x: ArrayLike<number>, { transpose = false } = {}): Float64Array {
  return reference.multiplyVector(viewOf(a, transpose), x);
}
export function solveVector(l: Matrix, x: ArrayLike<number>, { transpose = false } = {}): Float64Array {
  return reference.solveVector(viewOf(l), x, transpose);
}
