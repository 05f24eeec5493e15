export class Matrix {
  private constructor(
    readonly rows: number,
    readonly columns: number,
    readonly stride: number,
    readonly data: Float64Array,
  ) {}

  static zeros(rows: number, columns: number): Matrix {
    return new Matrix(rows, columns, columns + 1, new Float64Array(rows * (columns + 1)));
  }

  static uninitialized(rows: number, columns: number): Matrix {
    const matrix = Matrix.zeros(rows, columns);
    matrix.data.fill(Number.NaN);
    return matrix;
  }

  static from(rows: readonly ArrayLike<number>[]): Matrix {
    const matrix = Matrix.uninitialized(rows.length, rows[0]?.length ?? 0);
    for (const [i, row] of rows.entries()) matrix.row(i).set(row);
    return matrix;
  }

  get(i: number, j: number): number {
    return this.data[i * this.stride + j];
  }

  set(i: number, j: number, value: number): void {
    this.data[i * this.stride + j] = value;
  }

  row(i: number): Float64Array {
    return this.data.subarray(i * this.stride, i * this.stride + this.columns);
  }

  block(row: number, column: number, rows: number, columns: number): Matrix {
    return new Matrix(rows, columns, this.stride, this.data.subarray(row * this.stride + column));
  }

  copyFrom(source: Matrix, { lower = false } = {}): this {
    for (let i = 0; i < this.rows; i++) this.row(i).set(source.row(i).subarray(0, lower ? i + 1 : undefined));
    return this;
  }

  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(this.row(i)));
  }

  free(): void {
    this.data.fill(Number.NaN);
  }
}
