// The solver on the factors of pivoted-factors.ts, in whose notation it is written.
import { Matrix, multiplyVector, scoped, solveRows, solveVector } from "@weylgp/linalg";
import { addScaled, columnsOf, copyOf, rowsOf } from "../../matrices/vectors.js";
import { kernelTimes, type Projector, predictorOf } from "../../prediction/projection.js";
import { featureMatrix } from "../../readings/features.js";
import type { Block } from "../../readings/tiles.js";
import type { DifferentiableSolution } from "../solution.js";
import { type System, withLeastJitter } from "../system.js";
import { factorize, matricesOf, type PivotedFactors, type PivotLimits } from "./pivoted-factors.js";
import { differentiate } from "./pivoted-gradient.js";
import { precisionsOf, sufficientJitter } from "./weight-space.js";

export function solvePivoted(given: System, limits: PivotLimits): DifferentiableSolution {
  const tryWith = (system: System) => scoped(() => factorize(system, limits, false));
  return solutionOf(withLeastJitter(given, sufficientJitter(given), tryWith));
}

/** Gives up if it needs jitter, or as soon as it seems that the largest rank will not do. */
export function tryPivoted(system: System, limits: PivotLimits): DifferentiableSolution | undefined {
  const factors = scoped(() => factorize(system, limits, true));
  return factors && solutionOf(factors);
}

function solutionOf(factors: PivotedFactors): DifferentiableSolution {
  const { system, noise, pivots, weights, error, truncated, design, factor } = factors;
  const { projector, expansion } = projectorOf(factors);
  const fill = ({ start, size }: Block, rows: Matrix) => {
    const { data, stride } = design;
    for (let i = 0; i < size; i++) {
      const [row, deviation] = [rows.row(i), Math.sqrt(noise[start + i])];
      for (let j = 0; j < row.length; j++) row[j] = deviation * data[j * stride + start + i];
    }
  };
  return {
    ...predictorOf(system, () => projector),
    system,
    report: { solver: "pivoted", rank: pivots.length, error, truncated, jitter: system.jitter },
    logLikelihood: factors.logLikelihood,
    featureWeights: system.scales.map((scale, j) => scale * weights[pivots.length + j]),
    alpha: () => factors.alpha,
    expansion: () => ({ weights: expansion }),
    precisions: (tick) => precisionsOf({ ...system, noise }, factor, { fill }, tick),
    gradient: () => scoped(() => differentiate(factors)),
    free() {
      for (const matrix of matricesOf(factors)) matrix.free();
    },
  };
}

function projectorOf(factors: PivotedFactors): { projector: Projector; expansion: Float64Array } {
  const { system, noise, pivots, prepared, triangle, factor, weights, design, complete } = factors;
  const { prior, scales, kernel } = system;
  const rank = pivots.length;
  // Adding E(x, readings)·α to the mean makes its error second order in E, even far from the readings.
  const alpha = complete ? factors.alpha : new Float64Array(noise.length);
  const own = weights.slice(0, rank);
  const whitened = alpha.map((value, i) => value * Math.sqrt(noise[i]));
  addScaled(own, -1, multiplyVector(rowsOf(design, 0, rank), whitened));
  const atPivots = solveVector(triangle, own, { transpose: true });
  const expansion = alpha.slice();
  for (const [j, pivot] of pivots.entries()) expansion[pivot] += atPivots[j];
  const coefficients = Float64Array.from([...atPivots, ...weights.subarray(rank)]);

  const evaluate = (block: Block) => {
    const rows = Matrix.uninitialized(block.size, design.rows);
    for (const tile of rank > 0 ? block.tiles : []) {
      kernel.fill(tile.prepared, prepared, rows.block(tile.start - block.start, 0, tile.size, rank), false);
    }
    columnsOf(rows, rank, scales.length).copyFrom(featureMatrix(prior, block, scales));
    const mean = multiplyVector(rows, coefficients);
    if (complete) addScaled(mean, 1, kernelTimes(system, block, alpha));
    return { rows, mean };
  };
  const projector: Projector = {
    explainedWidth: rank,
    uncertainWidth: design.rows,
    mean: (block) => evaluate(block).mean,
    project(block) {
      const { rows, mean } = evaluate(block);
      solveRows(triangle, columnsOf(rows, 0, rank));
      const explained = copyOf(columnsOf(rows, 0, rank));
      solveRows(factor, rows);
      return { mean, explained, uncertain: rows };
    },
  };
  return { projector, expansion };
}
