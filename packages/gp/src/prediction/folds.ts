// Cross-validation from one factorization. With B the rows that are left out, their errors have the covariance
// ((C⁻¹)_BB)⁻¹, and are that times α_B, as for a single row
// (Rasmussen and Williams 2006, section 5.4.2).
import { cholesky, Matrix, scoped, solveVector } from "@weylgp/linalg";
import { checkAndScreen } from "../condition.js";
import { ticker } from "../control.js";
import { dot } from "../matrices/vectors.js";
import { withPrecision } from "../solvers/dense/solver.js";
import { systemOf } from "../solvers/system.js";
import type { Control, Hyperparameters, Prior, Readings } from "../types.js";

/** Rows of the readings that are left out together. Only the `scored` ones are predicted. */
export interface Fold {
  readonly scored: ArrayLike<number>;
  readonly others: ArrayLike<number>;
}

/** A reading minus its prediction from outside its fold, with the variance of that, noise included. */
interface HeldOut {
  readonly row: number;
  readonly error: number;
  readonly variance: number;
}

/** By the dense solver. Readings that a constraint fixes are not scored, nor is a fold that rounding makes singular. */
export function leaveOut(
  prior: Prior,
  hyperparameters: Hyperparameters,
  readings: Readings,
  folds: readonly Fold[],
  control: Control = {},
): HeldOut[] {
  const tick = ticker(control, "predicting");
  const { used } = checkAndScreen(prior, hyperparameters, readings, {});
  const { origins, size } = used.tiling;
  if (size === 0) return [];
  const places = new Int32Array(readings.values.length).fill(-1);
  for (const [place, row] of origins.entries()) places[row] = place;
  const placesOf = (rows: ArrayLike<number>) => Array.from(rows, (row) => places[row]).filter((i) => i >= 0);
  return withPrecision(systemOf(used, hyperparameters, tick), ({ data, stride }, alpha) =>
    folds.flatMap((fold, done) =>
      scoped(() => {
        tick(done, folds.length);
        const scored = placesOf(fold.scored);
        const rows = [...placesOf(fold.others), ...scored];
        const block = Matrix.uninitialized(rows.length, rows.length);
        const entries = block.data;
        for (let i = 0; i < rows.length; i++) {
          const a = rows[i];
          for (let j = 0; j <= i; j++)
            entries[i * block.stride + j] = data[Math.max(a, rows[j]) * stride + Math.min(a, rows[j])];
        }
        if (scored.length === 0 || cholesky(block) >= 0) return [];
        const whitened = solveVector(
          block,
          Float64Array.from(rows, (i) => alpha[i]),
        );
        return scored.map((place, k): HeldOut => {
          const unit = new Float64Array(rows.length);
          unit[rows.length - scored.length + k] = 1;
          const column = solveVector(block, unit);
          return { row: origins[place], error: dot(column, whitened), variance: dot(column, column) };
        });
      }),
    ),
  );
}
