// Regression on a finite basis of the latent process, in time and memory linear in the number of readings. The basis
// functions obey the constraints, so whatever the truncation, the results do too.
import { Matrix, multiplyVector, scoped, solveRows } from "@weylgp/linalg";
import type { Tick } from "../../control.js";
import type { Box } from "../../covariance.js";
import { availableEntries, InferenceError, notFinite } from "../../errors.js";
import { columnsOf, copyOf, scaleColumns } from "../../matrices/vectors.js";
import { type Projector, predictorOf } from "../../prediction/projection.js";
import { featureMatrix } from "../../readings/features.js";
import { boxAround, isInside, pointAt, pointCount } from "../../readings/sites.js";
import type { Block, Tiling } from "../../readings/tiles.js";
import type { Hyperparameters } from "../../types.js";
import type { DifferentiableSolution } from "../solution.js";
import { type System, signalToNoise, withLeastJitter } from "../system.js";
import { type BasisFit, fitBasis } from "./basis-fit.js";
import type { BasisPlan } from "./basis-plan.js";
import { sumReadings } from "./basis-sums.js";
import { MAX_CONDITION, type Pass, passOver, precisionsOf, sufficientJitter } from "./weight-space.js";

interface Solved extends BasisPlan, BasisFit {
  readonly system: System;
}

export function solveBasis(given: System, plan: BasisPlan): DifferentiableSolution {
  const solved = solveOn(given, plan);
  const { system, basis, scales, weights, factor } = solved;
  const { hyperparameters, jitter } = system;
  const coefficients = weights.map((weight, j) => weight * scales[j]);
  const error = basis.error(hyperparameters.kernel);
  let widened: Solved | undefined;
  let alpha: Float64Array | undefined;

  const projectorFor = (at: Tiling, tick: Tick) => {
    const { box, hasDistant } = boxFor(solved, at);
    const isCovered = ({ box: own }: Solved) => isInside(own, box.lower) && isInside(own, box.upper);
    if (isCovered(solved)) return projectorOf(solved, hasDistant);
    // Only the same box is reused, so that no result depends on earlier calls.
    if (!widened || JSON.stringify(widened.box) !== JSON.stringify(box)) {
      widened?.factor.free();
      widened = undefined;
      widened = solveOn({ ...system, tick }, widen(solved, box));
    }
    return projectorOf(widened, hasDistant);
  };
  return {
    ...predictorOf(system, projectorFor),
    system,
    report: { solver: "basis", rank: basis.size, error, truncated: plan.truncated, jitter },
    logLikelihood: solved.logLikelihood,
    featureWeights: coefficients.slice(basis.size),
    alpha() {
      alpha ??= alphaOf(solved);
      return alpha;
    },
    expansion: () => ({ basis, weights: coefficients.slice(0, basis.size) }),
    precisions(tick) {
      // Whoever wants these wants α too, and the same pass gives it.
      const own = new Float64Array(system.tiling.size);
      const precisions = precisionsOf(system, factor, alphaPass(solved, own), tick);
      alpha ??= own;
      return precisions;
    },
    gradient: () => differentiate(solved),
    free() {
      factor.free();
      widened?.factor.free();
    },
  };
}

function solveOn(given: System, plan: BasisPlan): Solved {
  return withLeastJitter(given, sufficientJitter(given), (system) => {
    if (signalToNoise(system) > MAX_CONDITION) return undefined;
    const sums = sumReadings(system, plan.basis);
    try {
      return scoped(() => {
        const fit = fitBasis(system.prior, sums, system.hyperparameters);
        fit?.factor.keep();
        return fit && { ...plan, ...fit, system };
      });
    } finally {
      sums.free();
    }
  });
}

/** The box that also holds those of the points that are correlated with anything in the planned one. */
function boxFor(
  { system, box: planned, tolerance }: Solved,
  { sites }: Tiling,
): { box: Box; hasDistant: boolean } {
  let [box, hasDistant] = [planned, false];
  let reach: readonly number[] | undefined;
  for (let p = 0; p < pointCount(sites); p++) {
    const point = pointAt(sites, p);
    if (isInside(box, point)) continue;
    reach ??= system.kernel.reach?.(tolerance) ?? planned.lower.map(() => Infinity);
    if (isInside(planned, point, reach)) box = boxAround(box, { lower: [...point], upper: [...point] });
    else hasDistant = true;
  }
  return { box, hasDistant };
}

function widen({ system, tolerance, truncated }: Solved, box: Box): BasisPlan {
  const maxSize = Math.floor(Math.sqrt(availableEntries() / 3));
  const basis = system.prior.covariance.basis?.(box, system.hyperparameters.kernel, tolerance, maxSize);
  if (basis) return { basis, box, tolerance, truncated };
  throw new InferenceError(
    "no-basis",
    "The points lie too far outside the readings for the basis solver. " +
      "Ask for nearer points, give a domain that holds them, or choose another solver.",
  );
}

/** The rows of Ψ. */
function designOf(
  { system, basis, scales }: Solved,
  block: Block,
  rows = Matrix.uninitialized(block.size, scales.length),
): Matrix {
  for (const { start, size, prepared } of block.tiles) {
    basis.features(prepared, rows.block(start - block.start, 0, size, basis.size));
  }
  columnsOf(rows, basis.size, system.scales.length).copyFrom(featureMatrix(system.prior, block));
  scaleColumns(rows, scales);
  return rows;
}

/** Takes another pass, as noise levels are free only in sums of their own. Jitter is held fixed. */
function differentiate({ system, basis }: Solved): Hyperparameters {
  const { prior, tiling, noise, givenNoise, ownNoise, hyperparameters } = system;
  const held = ownNoise.map((own, i) => (noise[i] > givenNoise[i] ? Math.sqrt(noise[i]) : own));
  const sums = sumReadings({ ...system, ownNoise: held }, basis, [...new Set(tiling.sites.quantities)]);
  try {
    const gradient = scoped(() => fitBasis(prior, sums, hyperparameters)?.gradient());
    if (!gradient) throw notFinite("The gradient of the likelihood");
    return gradient;
  } finally {
    sums.free();
  }
}

/** Writes α to `alpha`. */
function alphaPass(solved: Solved, alpha: Float64Array): Pass {
  const { values, noise } = solved.system;
  return {
    fill: (block, rows) => designOf(solved, block, rows),
    use({ start, size }, rows) {
      const fitted = multiplyVector(rows, solved.weights);
      for (let i = 0; i < size; i++) alpha[start + i] = (values[start + i] - fitted[i]) / noise[start + i];
    },
  };
}

function alphaOf(solved: Solved): Float64Array {
  const { tiling } = solved.system;
  const alpha = new Float64Array(tiling.size);
  passOver({ tiling, tick() {} }, solved.scales.length, alphaPass(solved, alpha));
  return alpha;
}

/** At distant points the basis means nothing. It is set to 0 there, and the kernel supplies the prior's covariance. */
function projectorOf(solved: Solved, hasDistant: boolean): Projector {
  const { basis, box, scales, weights, factor } = solved;
  const evaluate = (block: Block) => {
    const rows = designOf(solved, block);
    for (const { sites, start } of hasDistant ? block.tiles : []) {
      for (let p = 0; p < pointCount(sites); p++) {
        if (isInside(box, pointAt(sites, p))) continue;
        for (let i = sites.offsets[p]; i < sites.offsets[p + 1]; i++)
          rows.row(start - block.start + i).fill(0, 0, basis.size);
      }
    }
    return rows;
  };
  return {
    explainedWidth: hasDistant ? basis.size : undefined,
    uncertainWidth: scales.length,
    mean: (block) => multiplyVector(evaluate(block), weights),
    project(block) {
      const rows = evaluate(block);
      const mean = multiplyVector(rows, weights);
      const explained = hasDistant ? copyOf(columnsOf(rows, 0, basis.size)) : undefined;
      solveRows(factor, rows);
      return { mean, explained, uncertain: rows };
    },
  };
}
