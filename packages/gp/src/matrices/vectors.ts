import { Matrix } from "@weylgp/linalg";

/** `b` may be the longer one. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y ← y + factor·x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
}

/** Multiplies entry by entry, in place. */
export function scaleBy(values: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] *= factors[i];
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  return sum;
}

export function tabulate(count: number, entry: (index: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = entry(i);
  return values;
}

export function indices(count: number): Int32Array {
  return new Int32Array(count).map((_, i) => i);
}

export function gather(values: Float64Array, from: Int32Array): Float64Array {
  return tabulate(from.length, (i) => values[from[i]]);
}

/** The inverse of {@link gather}. Entries that are not named are 0. */
export function scatter(values: Float64Array, to: Int32Array, length = to.length): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < to.length; i++) result[to[i]] = values[i];
  return result;
}

export function scaleColumns({ rows, columns, data, stride }: Matrix, factors: Float64Array): void {
  for (let i = 0; i < rows; i++) {
    let j = 0;
    let at = i * stride;
    // V8 checks both arrays once in each round.
    for (; j + 3 < columns; j += 4, at += 4) {
      data[at] *= factors[j];
      data[at + 1] *= factors[j + 1];
      data[at + 2] *= factors[j + 2];
      data[at + 3] *= factors[j + 3];
    }
    for (; j < columns; j++) data[at++] *= factors[j];
  }
}

export function gatherRows(matrix: Matrix, rows: Int32Array): Matrix {
  const result = Matrix.uninitialized(rows.length, matrix.columns);
  for (const [i, row] of rows.entries()) result.row(i).set(matrix.row(row));
  return result;
}

export function gatherColumns({ rows, data, stride }: Matrix, columns: Int32Array): Matrix {
  const result = Matrix.uninitialized(rows, columns.length);
  for (let i = 0; i < rows; i++) {
    const row = result.row(i);
    for (let j = 0; j < columns.length; j++) row[j] = data[i * stride + columns[j]];
  }
  return result;
}

export function copyOf(matrix: Matrix, lower = false): Matrix {
  return Matrix.uninitialized(matrix.rows, matrix.columns).copyFrom(matrix, { lower });
}

export function columnsOf(matrix: Matrix, start: number, size: number): Matrix {
  return matrix.block(0, start, matrix.rows, size);
}

export function rowsOf(matrix: Matrix, start: number, size: number): Matrix {
  return matrix.block(start, 0, size, matrix.columns);
}

/** Copies the lower triangle to the upper one. */
export function symmetrize({ rows, data, stride }: Matrix): void {
  for (let i = 0; i < rows; i++) for (let j = 0; j < i; j++) data[j * stride + i] = data[i * stride + j];
}

/** log det(L·Lᵀ) for a triangular L. */
export function logDeterminant(factor: Matrix): number {
  return 2 * sumOver(factor.rows, (i) => Math.log(factor.get(i, i)));
}

export function gaussianLogDensity(size: number, logDeterminant: number, squaredDistance: number): number {
  return -0.5 * (squaredDistance + logDeterminant + size * Math.log(2 * Math.PI));
}

export function transposeOf({ rows, columns, data, stride }: Matrix): Matrix {
  const result = Matrix.uninitialized(columns, rows);
  for (let j = 0; j < columns; j++) {
    const row = result.row(j);
    for (let i = 0; i < rows; i++) row[i] = data[i * stride + j];
  }
  return result;
}
