// One pass over the readings reduces them to Gram matrices. These depend on no hyperparameter, so that each step of a
// fit then takes the same time for any number of readings.
import { Matrix, rankUpdate, scoped } from "@weylgp/linalg";
import type { LatentBasis } from "../../covariance.js";
import { requireMemory } from "../../errors.js";
import { normalize, orthogonalize } from "../../matrices/orthogonalize.js";
import { addScaled, dot, indices, rowsOf, sumOver } from "../../matrices/vectors.js";
import type { Block } from "../../readings/tiles.js";
import type { System } from "../system.js";
import { passOver } from "./weight-space.js";

/** A feature that the earlier ones explain but for this fraction adds nothing to the first guess. */
const DEPENDENT = 1e-6;

/** Readings whose noise variances are known up to one factor. */
export interface NoiseGroup {
  /** The quantity whose noise variance is the factor; undefined if that is 1. */
  readonly quantity: number | undefined;
  readonly count: number;
  /** Σ z·zᵀ / (known part of the variance), in the lower triangle. z lists basis, features and the shifted value. */
  readonly gram: Matrix;
}

export interface BasisSums {
  readonly basis: LatentBasis;
  readonly groups: readonly NoiseGroup[];
  /** Σ log(known part of the variance). */
  readonly logNoise: number;
  /** A first guess of the features' weights. Its fit is taken off the values, lest a large background cancel later. */
  readonly shift: Float64Array;
  free(): void;
}

/** The noise of the quantities in `adjustable` may be changed afterwards. */
export function sumReadings(
  system: System,
  basis: LatentBasis,
  adjustable: readonly number[] = [],
): BasisSums {
  const { tiling, features, noise, ownNoise } = system;
  const width = basis.size + features.length + 1;
  const groupOf = tiling.sites.quantities.map((quantity, i) =>
    Number.isNaN(ownNoise[i]) ? adjustable.indexOf(quantity) : -1,
  );
  const present = new Set(groupOf);
  requireMemory((present.size + 1) * width ** 2, `A basis of ${basis.size} functions`, "Lower the rank.");
  const { shift, shifted } = firstGuess(system);
  return scoped(() => {
    const sums = [...present].map((group) => ({ group, count: 0, gram: Matrix.zeros(width, width) }));
    /** The rows of a block in each group. They are written one group after another. */
    const membersOf = ({ start, size }: Block) =>
      sums.map(({ group }) => indices(size).filter((i) => groupOf[start + i] === group));
    passOver(system, width, {
      fill(block, rows) {
        const values = sums.length > 1 ? Matrix.uninitialized(block.size, width) : rows;
        for (const { start, size, prepared } of block.tiles)
          basis.features(prepared, rowsOf(values, start - block.start, size));
        const { data, stride } = values;
        for (let i = 0, row = block.start; i < block.size; i++, row++) {
          for (let j = 0; j < features.length; j++) data[i * stride + basis.size + j] = features[j][row];
          data[i * stride + width - 1] = shifted[row];
        }
        let next = 0;
        for (const members of membersOf(block)) {
          for (const i of members) {
            const row = block.start + i;
            copyScaled(rows.row(next++), groupOf[row] < 0 ? 1 / Math.sqrt(noise[row]) : 1, values.row(i));
          }
        }
      },
      use(block, rows) {
        let next = 0;
        for (const [g, { length }] of membersOf(block).entries()) {
          rankUpdate(sums[g].gram, rowsOf(rows, next, length), { transpose: true, beta: 1 });
          sums[g].count += length;
          next += length;
        }
      },
    });
    const groups = sums.map(({ group, count, gram }) => ({
      quantity: group < 0 ? undefined : adjustable[group],
      count,
      gram: gram.keep(),
    }));
    return {
      basis,
      groups,
      logNoise: sumOver(tiling.size, (i) => (groupOf[i] < 0 ? Math.log(noise[i]) : 0)),
      shift,
      free() {
        for (const { gram } of groups) gram.free();
      },
    };
  });
}

function copyScaled(to: Float64Array, factor: number, from: Float64Array): void {
  if (factor === 1) to.set(from);
  else for (let j = 0; j < from.length; j++) to[j] = factor * from[j];
}

/** Least squares on the features alone. Any guess would give the same results in exact arithmetic. */
function firstGuess({ features, values }: System): { shift: Float64Array; shifted: Float64Array } {
  const units: Float64Array[] = [];
  const steps: { feature: number; parts: Float64Array; length: number }[] = [];
  for (const [feature, column] of features.entries()) {
    const unit = column.slice();
    const parts = orthogonalize(unit, units);
    const length = normalize(unit);
    if (length <= DEPENDENT * Math.sqrt(dot(column, column))) continue;
    units.push(unit);
    steps.push({ feature, parts, length });
  }
  const rest = orthogonalize(values.slice(), units);
  const shift = new Float64Array(features.length);
  const shifted = values.slice();
  for (const { feature, parts, length } of steps.toReversed()) {
    shift[feature] = rest[parts.length] / length;
    addScaled(rest, -shift[feature], parts);
    addScaled(shifted, -shift[feature], features[feature]);
  }
  return { shift, shifted };
}
