/**
 * The textbook loops (Golub and Van Loan, Matrix Computations, chapters 1, 3 and 4).
 * Tests compare the SIMD routines with them, and they serve where WebAssembly is missing.
 */
import type { Product, Routines } from "./routines.js";
import { indexOf, transposed, type View } from "./view.js";

export const reference: Routines = {
  multiply,
  cholesky,
  solve,
  invert,
  invertProduct,
  multiplyVector(matrix, x, transpose) {
    const a = transpose ? transposed(matrix) : matrix;
    const y = new Float64Array(a.rows);
    multiply({ c: column(y), a, b: column(Float64Array.from(x)), alpha: 1, beta: 0, lower: false });
    return y;
  },
  rowSquares: (a) => new Float64Array(a.rows).map((_, i) => dot(a, i, transposed(a), i, 0, a.columns)),
  solveVector(l, x, transpose) {
    const y = Float64Array.from(x);
    solve(l, column(y), transpose);
    return y;
  },
};

function column(data: Float64Array): View {
  return { data, offset: 0, rows: data.length, columns: 1, down: 1, across: 1 };
}

/** The sum of a(i, k)·b(k, j) over from ≤ k < to. */
function dot(a: View, i: number, b: View, j: number, from: number, to: number): number {
  let sum = 0;
  for (let k = from, p = indexOf(a, i, from), q = indexOf(b, from, j); k < to; k++) {
    sum += a.data[p] * b.data[q];
    p += a.across;
    q += b.down;
  }
  return sum;
}

function multiply({ c, a, b, alpha, beta, lower }: Product): void {
  for (let i = 0; i < c.rows; i++) {
    for (let j = 0; j < (lower ? i + 1 : c.columns); j++) {
      const at = indexOf(c, i, j);
      c.data[at] = alpha * dot(a, i, b, j, 0, a.columns) + (beta === 0 ? 0 : beta * c.data[at]);
    }
  }
}

function cholesky(a: View): number {
  const upper = transposed(a);
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j <= i; j++) {
      const at = indexOf(a, i, j);
      const rest = a.data[at] - dot(a, i, upper, j, 0, j);
      if (j < i) a.data[at] = rest / a.data[indexOf(a, j, j)];
      else if (rest > 0 && rest < Number.POSITIVE_INFINITY) a.data[at] = Math.sqrt(rest);
      else return i;
    }
  }
  return -1;
}

function solve(l: View, b: View, transpose: boolean): void {
  const n = l.rows;
  const triangle = transpose ? transposed(l) : l;
  for (let j = 0; j < b.columns; j++) {
    for (let step = 0; step < n; step++) {
      const i = transpose ? n - 1 - step : step;
      const known = transpose ? dot(triangle, i, b, j, i + 1, n) : dot(triangle, i, b, j, 0, i);
      const at = indexOf(b, i, j);
      b.data[at] = (b.data[at] - known) / l.data[indexOf(l, i, i)];
    }
  }
}

function invert(l: View): void {
  for (let i = 0; i < l.rows; i++) {
    const pivot = l.data[indexOf(l, i, i)];
    for (let j = 0; j < i; j++) l.data[indexOf(l, i, j)] = -dot(l, i, l, j, j, i) / pivot;
    l.data[indexOf(l, i, i)] = 1 / pivot;
  }
}

function invertProduct(l: View): void {
  invert(l);
  const upper = transposed(l);
  for (let i = 0; i < l.rows; i++) {
    for (let j = 0; j <= i; j++) l.data[indexOf(l, i, j)] = dot(upper, i, l, j, i, l.rows);
  }
}
