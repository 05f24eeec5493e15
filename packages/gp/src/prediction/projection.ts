// Prediction in blocks, for solvers whose posterior covariance is K − explained·explainedᵀ + uncertain·uncertainᵀ.

import { Matrix, multiplyVector, scoped } from "@weylgp/linalg";
import { rowSquares } from "@weylgp/linalg/internal";
import type { Tick } from "../control.js";
import { requireMemory } from "../errors.js";
import { kernelSource, minusSquare } from "../matrices/symmetric-source.js";
import { addScaled, rowsOf } from "../matrices/vectors.js";
import { areApart, type Block, blocksOf, kernelVariances, partOf, type Tiling } from "../readings/tiles.js";
import type { Predictor } from "../solvers/solution.js";
import type { System } from "../solvers/system.js";

export interface Projection {
  readonly mean: Float64Array;
  /** Without it, the covariance is uncertain·uncertainᵀ alone. */
  readonly explained: Matrix | undefined;
  readonly uncertain: Matrix;
}

export interface Projector {
  /** The numbers of columns in a projection. */
  readonly explainedWidth: number | undefined;
  readonly uncertainWidth: number;
  mean(block: Block): Float64Array;
  project(block: Block): Projection;
}

export function predictorOf(system: System, projectorFor: (at: Tiling, tick: Tick) => Projector): Predictor {
  const { kernel, prior } = system;
  const widthOf = ({ explainedWidth = 0, uncertainWidth }: Projector) => explainedWidth + uncertainWidth;
  const eachBlock = (at: Tiling, projector: Projector, tick: Tick, visit: (block: Block) => void) => {
    for (const block of blocksOf(at, widthOf(projector))) {
      scoped(() => visit(block));
      tick(block.start + block.size, at.size);
    }
  };
  return {
    mean(at, tick) {
      const projector = projectorFor(at, tick);
      const mean = new Float64Array(at.size);
      eachBlock(at, projector, tick, (block) => mean.set(projector.mean(block), block.start));
      return mean;
    },
    moments(at, tick) {
      const projector = projectorFor(at, tick);
      const [mean, variance] = [new Float64Array(at.size), new Float64Array(at.size)];
      eachBlock(at, projector, tick, (block) => {
        const priorVariances = kernelVariances(kernel, block);
        const projection = projector.project(block);
        mean.set(projection.mean, block.start);
        variance.set(rowSquares(projection.uncertain), block.start);
        if (!projection.explained) return;
        // A difference below its own rounding error must not pass for certainty.
        const rest = rowSquares(projection.explained).map((square, i) =>
          Math.max(Number.EPSILON * priorVariances[i], priorVariances[i] - square),
        );
        addScaled(partOf(variance, block), 1, rest);
      });
      return { mean, variance };
    },
    joint(at, tick) {
      const projector = projectorFor(at, tick);
      const { explainedWidth, uncertainWidth } = projector;
      requireMemory(
        at.size * widthOf(projector),
        `The joint distribution of ${at.size} values`,
        "Ask for fewer points.",
      );
      const source = kernelSource(prior.covariance, kernel, at);
      const mean = new Float64Array(at.size);
      const explained = Matrix.uninitialized(at.size, explainedWidth ?? 0);
      const factor = Matrix.uninitialized(at.size, uncertainWidth);
      eachBlock(at, projector, tick, (block) => {
        const projection = projector.project(block);
        mean.set(projection.mean, block.start);
        rowsOf(factor, block.start, block.size).copyFrom(projection.uncertain);
        if (projection.explained) rowsOf(explained, block.start, block.size).copyFrom(projection.explained);
      });
      return {
        mean,
        factor,
        rest: explainedWidth === undefined ? undefined : minusSquare(source, explained),
      };
    },
  };
}

/** K(block, readings)·weights, one pair of tiles at a time. */
export function kernelTimes(
  { kernel, tiling, reach }: System,
  block: Block,
  weights: Float64Array,
): Float64Array {
  const product = new Float64Array(block.size);
  const widest = tiling.tiles.reduce((size, tile) => Math.max(size, tile.size), 0);
  for (const row of block.tiles) {
    const scratch = Matrix.uninitialized(row.size, widest);
    for (const column of tiling.tiles) {
      if (areApart(row, column, reach)) continue;
      const part = scratch.block(0, 0, row.size, column.size);
      kernel.fill(row.prepared, column.prepared, part, false);
      addScaled(product.subarray(row.start - block.start), 1, multiplyVector(part, partOf(weights, column)));
    }
    scratch.free();
  }
  return product;
}
