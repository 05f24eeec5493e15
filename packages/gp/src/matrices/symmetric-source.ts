// Positive semidefinite matrices that are computed a few rows at a time, never as a whole.

import { type Matrix, multiply, rankUpdate, scoped } from "@weylgp/linalg";
import { rowSquares } from "@weylgp/linalg/internal";
import type { Covariance, FixedCovariance } from "../covariance.js";
import { selectRows } from "../readings/sites.js";
import { kernelVariances, type Tiling } from "../readings/tiles.js";
import { columnsOf, gatherRows } from "./vectors.js";

export interface SymmetricSource {
  readonly diagonal: Float64Array;
  /** The diagonal before anything was subtracted from it, to which rounding errors are proportional. */
  readonly magnitudes: Float64Array;
  /** Overwrites `out` with the given rows. */
  fillRows(rows: Int32Array, out: Matrix): void;
  /** Overwrites the lower triangle of `out` with the given rows and the same columns. */
  fillCorner(rows: Int32Array, out: Matrix): void;
}

export function kernelSource(
  covariance: Covariance,
  kernel: FixedCovariance,
  tiling: Tiling,
): SymmetricSource {
  const diagonal = kernelVariances(kernel, tiling);
  const prepare = (rows: Int32Array) => covariance.prepare(selectRows(tiling.sites, rows));
  return {
    diagonal,
    magnitudes: diagonal,
    fillRows(rows, out) {
      const chosen = prepare(rows);
      for (const { prepared, start, size } of tiling.tiles) {
        kernel.fill(chosen, prepared, columnsOf(out, start, size), false);
      }
    },
    fillCorner(rows, out) {
      const chosen = prepare(rows);
      kernel.fill(chosen, chosen, out, true);
    },
  };
}

/** source − factor·factorᵀ */
export function minusSquare(source: SymmetricSource, factor: Matrix): SymmetricSource {
  const squares = rowSquares(factor);
  return {
    diagonal: source.diagonal.map((value, i) => Math.max(0, value - squares[i])),
    magnitudes: source.magnitudes,
    fillRows(rows, out) {
      source.fillRows(rows, out);
      scoped(() => multiply(out, gatherRows(factor, rows), factor, { transposeB: true, alpha: -1, beta: 1 }));
    },
    fillCorner(rows, out) {
      source.fillCorner(rows, out);
      scoped(() => rankUpdate(out, gatherRows(factor, rows), { alpha: -1, beta: 1 }));
    },
  };
}

export function explicitSource(entries: readonly Float64Array[]): SymmetricSource {
  const diagonal = Float64Array.from(entries, (row, i) => Math.max(0, row[i]));
  return {
    diagonal,
    magnitudes: diagonal,
    fillRows(rows, out) {
      for (const [i, row] of rows.entries()) out.row(i).set(entries[row]);
    },
    fillCorner(rows, out) {
      for (const [i, row] of rows.entries())
        for (let j = 0; j <= i; j++) out.set(i, j, entries[row][rows[j]]);
    },
  };
}
