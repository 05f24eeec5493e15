/** The public operations: each checks its arguments and calls the best routines that the platform runs. */
import { taskQueue } from "../runtime/queue.js";
import { checkShape, type Matrix } from "./matrix.js";
import { reference } from "./reference.js";
import type { Routines } from "./routines.js";
import { simdRoutines } from "./simd.js";
import { transposed, type View, viewOf } from "./view.js";

export interface TransposeOption {
  /** Use the transpose of the matrix. */
  transpose?: boolean;
}

export interface Scaling {
  /** The factor of the product; 1 by default. */
  alpha?: number;
  /** The factor of the old C; by default 0, for which C is not read. */
  beta?: number;
}

export interface MultiplyOptions extends Scaling {
  transposeA?: boolean;
  transposeB?: boolean;
  /** Touch only the entries on and below the diagonal of a square C, in half the time. */
  lower?: boolean;
}

let simd: Routines | undefined;

export function routines(): Routines {
  const queue = taskQueue();
  if (!queue) return reference;
  simd ??= simdRoutines(queue);
  return simd;
}

/**
 * C ← alpha·A·B + beta·C, with A or B transposed on request.
 * @throws RangeError if the shapes do not match or C overlaps a factor.
 */
export function multiply(c: Matrix, a: Matrix, b: Matrix, options: MultiplyOptions = {}): void {
  const { transposeA, transposeB, alpha = 1, beta = 0, lower = false } = options;
  const [left, right] = [viewOf(a, transposeA), viewOf(b, transposeB)];
  checkShape("The right factor", right, left.columns, right.columns);
  checkShape("The product", c, left.rows, right.columns);
  checkApart(c, a);
  checkApart(c, b);
  routines().multiply({ c: lower ? square(c) : viewOf(c), a: left, b: right, alpha, beta, lower });
}

/**
 * The lower triangle of C ← alpha·A·Aᵀ + beta·C, or with `transpose` of alpha·Aᵀ·A + beta·C.
 * @throws RangeError if the shapes do not match or C overlaps A.
 */
export function rankUpdate(
  c: Matrix,
  a: Matrix,
  { transpose, alpha, beta }: TransposeOption & Scaling = {},
): void {
  multiply(c, a, a, { transposeA: transpose, transposeB: !transpose, alpha, beta, lower: true });
}

/**
 * Overwrites the lower triangle of a symmetric A with the L for which L·Lᵀ = A.
 * @returns −1 on success. Otherwise the index of the first pivot that is not positive and finite; the rows
 * before it then hold the factor of their leading block, and the others are spoilt.
 * @throws RangeError if A is not square.
 */
export function cholesky(a: Matrix): number {
  return routines().cholesky(square(a));
}

/**
 * Replaces every column x of B by L⁻¹·x, or with `transpose` by L⁻ᵀ·x, for a lower triangular L.
 * @throws RangeError if the shapes do not match or B overlaps L.
 */
export function solveColumns(l: Matrix, b: Matrix, { transpose = false }: TransposeOption = {}): void {
  checkShape("The right-hand side", b, l.rows, b.columns);
  checkApart(b, l);
  routines().solve(square(l), viewOf(b), transpose);
}

/**
 * Replaces every row x of B by L⁻¹·x, or with `transpose` by L⁻ᵀ·x, for a lower triangular L.
 * @throws RangeError if the shapes do not match or B overlaps L.
 */
export function solveRows(l: Matrix, b: Matrix, { transpose = false }: TransposeOption = {}): void {
  checkShape("The right-hand side", b, b.rows, l.rows);
  checkApart(b, l);
  routines().solve(square(l), transposed(viewOf(b)), transpose);
}

/**
 * Overwrites a lower triangular L with L⁻¹.
 * @throws RangeError if L is not square.
 */
export function invertTriangular(l: Matrix): void {
  routines().invert(square(l));
}

/**
 * Overwrites a Cholesky factor L with the lower triangle of (L·Lᵀ)⁻¹.
 * @throws RangeError if L is not square.
 */
export function invertFromCholesky(l: Matrix): void {
  routines().invertProduct(square(l));
}

/**
 * A·x, or with `transpose` Aᵀ·x, as a new ordinary array.
 * @throws RangeError if x has the wrong length.
 */
export function multiplyVector(
  a: Matrix,
  x: ArrayLike<number>,
  { transpose = false }: TransposeOption = {},
): Float64Array {
  checkLength(x, transpose ? a.rows : a.columns);
  return routines().multiplyVector(viewOf(a), x, transpose);
}

/**
 * L⁻¹·x, or with `transpose` L⁻ᵀ·x, for a lower triangular L, as a new ordinary array.
 * @throws RangeError if L is not square or x has the wrong length.
 */
export function solveVector(
  l: Matrix,
  x: ArrayLike<number>,
  { transpose = false }: TransposeOption = {},
): Float64Array {
  checkLength(x, l.rows);
  return routines().solveVector(square(l), x, transpose);
}

/** The squared length of each row, as a new ordinary array. */
export function rowSquares(a: Matrix): Float64Array {
  return routines().rowSquares(viewOf(a));
}

function square(a: Matrix): View {
  if (a.rows !== a.columns) throw new RangeError(`The matrix must be square, but is ${a.rows}×${a.columns}.`);
  return viewOf(a);
}

function checkApart(output: Matrix, input: Matrix): void {
  if (output.overlaps(input))
    throw new RangeError("The result overlaps an operand; write it to another matrix.");
}

function checkLength(x: ArrayLike<number>, length: number): void {
  if (x.length !== length)
    throw new RangeError(`The vector must have length ${length}, but has length ${x.length}.`);
}
