import type { Polynomial } from "./polynomial.js";
import type { Ring } from "./ring.js";

function shape({ rows, columns }: Matrix): string {
  return `${rows}×${columns}`;
}

/** An immutable matrix over a ring, with any number of rows and columns from 0. Unfit shapes throw a RangeError. */
export class Matrix {
  readonly rows: number;

  constructor(
    readonly ring: Ring,
    readonly entries: readonly (readonly Polynomial[])[],
    readonly columns: number = entries[0]?.length ?? 0,
  ) {
    this.rows = entries.length;
    const ragged = entries.findIndex((row) => row.length !== columns);
    if (ragged >= 0) {
      throw new RangeError(
        `Expected ${columns} entries in row ${ragged + 1}, but got ${entries[ragged].length}.`,
      );
    }
  }

  static build(
    ring: Ring,
    rows: number,
    columns: number,
    entry: (row: number, column: number) => Polynomial,
  ): Matrix {
    const entries = Array.from({ length: rows }, (_, i) =>
      Array.from({ length: columns }, (_, j) => entry(i, j)),
    );
    return new Matrix(ring, entries, columns);
  }

  static identity(ring: Ring, size: number): Matrix {
    return Matrix.build(ring, size, size, (i, j) => (i === j ? ring.one : ring.zero));
  }

  static fromColumns(ring: Ring, rows: number, columns: readonly (readonly Polynomial[])[]): Matrix {
    return new Matrix(ring, columns, rows).transpose();
  }

  get isZero(): boolean {
    return this.entries.every((row) => row.every((entry) => entry.isZero));
  }

  column(index: number): Polynomial[] {
    return this.entries.map((row) => row[index]);
  }

  map(change: (entry: Polynomial) => Polynomial): Matrix {
    return Matrix.build(this.ring, this.rows, this.columns, (i, j) => change(this.entries[i][j]));
  }

  /** The rows from `start` up to but without `end`. */
  sliceRows(start: number, end?: number): Matrix {
    return new Matrix(this.ring, this.entries.slice(start, end), this.columns);
  }

  /** [this, right]. */
  beside(right: Matrix): Matrix {
    if (right.rows !== this.rows)
      throw new RangeError(`Cannot put a ${shape(right)} matrix beside a ${shape(this)} one.`);
    const entries = this.entries.map((row, i) => [...row, ...right.entries[i]]);
    return new Matrix(this.ring, entries, this.columns + right.columns);
  }

  /** [this; lower]. */
  above(lower: Matrix): Matrix {
    if (lower.columns !== this.columns) {
      throw new RangeError(`Cannot put a ${shape(this)} matrix above a ${shape(lower)} one.`);
    }
    return new Matrix(this.ring, [...this.entries, ...lower.entries], this.columns);
  }

  add(other: Matrix): Matrix {
    if (shape(other) !== shape(this))
      throw new RangeError(`Cannot add a ${shape(other)} matrix to a ${shape(this)} one.`);
    const { ring } = this;
    return Matrix.build(ring, this.rows, this.columns, (i, j) =>
      ring.add(this.entries[i][j], other.entries[i][j]),
    );
  }

  neg(): Matrix {
    return this.map((entry) => this.ring.neg(entry));
  }

  mul(right: Matrix): Matrix {
    if (right.rows !== this.columns) {
      throw new RangeError(`Cannot multiply a ${shape(this)} matrix by a ${shape(right)} one.`);
    }
    const { ring } = this;
    return Matrix.build(ring, this.rows, right.columns, (i, j) =>
      ring.sum(this.entries[i].map((entry, k) => ring.mul(entry, right.entries[k][j]))),
    );
  }

  /** The action on a column of polynomial functions. */
  apply(functions: readonly Polynomial[]): Polynomial[] {
    if (functions.length !== this.columns) {
      throw new RangeError(`Expected ${this.columns} functions, but got ${functions.length}.`);
    }
    return this.entries.map((row) =>
      this.ring.sum(row.map((entry, k) => this.ring.apply(entry, functions[k]))),
    );
  }

  transpose(): Matrix {
    return Matrix.build(this.ring, this.columns, this.rows, (i, j) => this.entries[j][i]);
  }

  /** The transpose with the ring's involution on each entry. It reverses products, and swaps left and right modules. */
  involution(): Matrix {
    return this.transpose().map((entry) => this.ring.involution(entry));
  }

  equals(other: Matrix): boolean {
    return (
      shape(other) === shape(this) &&
      this.entries.every((row, i) => row.every((entry, j) => this.ring.equals(entry, other.entries[i][j])))
    );
  }

  /** The rows as text that `ring.matrix` reads back. */
  toJSON(): string[][] {
    return this.entries.map((row) => row.map(String));
  }

  toString(): string {
    return `[${this.entries.map((row) => `[${row.join(", ")}]`).join(", ")}]`;
  }

  latex(): string {
    const rows = this.entries.map((row) => row.map((entry) => this.ring.latex(entry)).join(" & "));
    return `\\begin{bmatrix} ${rows.join(" \\\\ ")} \\end{bmatrix}`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
