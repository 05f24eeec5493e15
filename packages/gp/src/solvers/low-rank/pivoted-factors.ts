// K ≈ Gᵀ·G by pivoted Cholesky, which is the Nyström approximation on the pivots P: with T·Tᵀ = K(P, P), the column of
// G for any x is T⁻¹·K(P, x). What G misses at x is added to the predictive variance (Quiñonero-Candela and
// Rasmussen 2005, "DTC"). With E = K − Gᵀ·G and δ = Σ Eᵢᵢ/Dᵢᵢ, the covariance C of the readings lies between its
// approximation and 1 + δ times that.
//
// If the rank runs out first, Eᵢᵢ is added to the noise of reading i ("FITC"), lest the pivots be bent to fit what they
// cannot express.
import { Matrix, multiplyVector, rankUpdate } from "@weylgp/linalg";
import { requireMemory } from "../../errors.js";
import { type PivotRule, pivotedCholesky } from "../../matrices/pivoted-cholesky.js";
import { kernelSource } from "../../matrices/symmetric-source.js";
import {
  addScaled,
  copyOf,
  dot,
  gatherColumns,
  gaussianLogDensity,
  logDeterminant,
  rowsOf,
  scaleColumns,
  sumOver,
  transposeOf,
} from "../../matrices/vectors.js";
import { selectRows } from "../../readings/sites.js";
import { type System, signalToNoise } from "../system.js";
import { factorizePrecision, MAX_CONDITION, matters, solvePrecision } from "./weight-space.js";

/** The bound on δ. Means and variances err by about δ posterior deviations, or less. */
const NOISE_SHARE = 1e-5;

/** The rough bound on each Eᵢᵢ/Dᵢᵢ. */
const ROUGH_SHARE = 1e-2;

/** The last two thirds of the pivots seldom divide the error of a rough kernel by more than this. */
const LATE_GAIN = 30;

export interface PivotLimits {
  readonly maxRank: number;
  readonly tolerance: number | undefined;
  /** Without a tolerance: ask only that each reading's error be small next to its noise, not that δ be. */
  readonly isRough?: boolean;
  /** The error that another solver offers. Pivoting stops early if it is far from beating that. */
  readonly rivalError?: number;
}

export interface PivotedFactors {
  readonly system: System;
  /** D. It is the system's own array unless the remainders were added. */
  readonly noise: Float64Array;
  /** Owns the storage of `design`. */
  readonly storage: Matrix;
  /** Ψᵀ·D^(−1/2): the rows of G, then the scaled features. */
  readonly design: Matrix;
  readonly pivots: Int32Array;
  readonly prepared: unknown;
  /** T */
  readonly triangle: Matrix;
  /** Ψᵀ·D⁻¹·Ψ */
  readonly gram: Matrix;
  readonly factor: Matrix;
  /** The mean of u. */
  readonly weights: Float64Array;
  readonly alpha: Float64Array;
  readonly error: number;
  readonly truncated: boolean;
  /** Whether δ is within its bound. */
  readonly complete: boolean;
  readonly logLikelihood: number;
}

export function matricesOf({ storage, triangle, gram, factor }: PivotedFactors): Matrix[] {
  return [storage, triangle, gram, factor];
}

function ruleFor(
  { noise, variances, tick }: System,
  { maxRank, tolerance, isRough, rivalError = Infinity }: PivotLimits,
  tentative: boolean,
): PivotRule {
  const share = isRough ? ROUGH_SHARE : NOISE_SHARE / noise.length;
  const targets = tolerance ? variances.map((v) => tolerance * v) : noise.map((d) => share * d);
  let first: number | undefined;
  return {
    units: tolerance ? targets.map((target) => target || 1) : targets,
    targets,
    proceed(rank, worst) {
      tick(rank, maxRank);
      first ??= worst;
      // The digits gained grow at most about linearly with the rank, once the first few have been.
      const gained = 1 - Math.log(worst) / Math.log(first);
      if (rank < maxRank / 3) return true;
      return tentative ? gained > (0.5 * rank) / maxRank : worst / first < LATE_GAIN * rivalError;
    },
  };
}

/** Gives undefined if it needs more jitter, or, if `tentative`, a higher rank. */
export function factorize(
  system: System,
  limits: PivotLimits,
  tentative: boolean,
): PivotedFactors | undefined {
  if (signalToNoise(system) > MAX_CONDITION) return undefined;
  const { prior, kernel, tiling, features, scales, variances } = system;
  const maxRank = Math.min(tiling.size, limits.maxRank);
  const width = maxRank + features.length;
  requireMemory(
    width * (tiling.size + 4 * width),
    `A rank of ${maxRank} for ${tiling.size} readings`,
    "Lower the rank.",
  );
  const storage = Matrix.uninitialized(width, tiling.size);
  const { pivots, remainders, complete } = pivotedCholesky(
    kernelSource(prior.covariance, kernel, tiling),
    rowsOf(storage, 0, maxRank),
    ruleFor(system, { ...limits, maxRank }, tentative),
  );
  if (tentative && !complete) return undefined;
  const rank = pivots.length;
  const noise = complete
    ? system.noise
    : system.noise.map((variance, i) => variance + Math.max(0, remainders[i]));
  const triangle = transposeOf(gatherColumns(rowsOf(storage, 0, rank), pivots));
  const design = rowsOf(storage, 0, rank + features.length);
  for (const [j, column] of features.entries()) design.row(rank + j).set(column.map((x) => x * scales[j]));
  const whitening = noise.map((variance) => 1 / Math.sqrt(variance));
  scaleColumns(design, whitening);
  const gram = Matrix.uninitialized(design.rows, design.rows);
  rankUpdate(gram, design);
  const factor = copyOf(gram, true);
  if (!factorizePrecision(factor)) return undefined;

  // The second pass refines the first, and takes back what the normal equations lose.
  const weights = new Float64Array(design.rows);
  const residual = system.values.map((value, i) => value * whitening[i]);
  for (let pass = 0; pass < 2; pass++) {
    const slope = multiplyVector(design, residual);
    addScaled(slope, -1, weights);
    const step = solvePrecision(factor, slope);
    addScaled(weights, 1, step);
    addScaled(residual, -1, multiplyVector(design, step, { transpose: true }));
  }
  const determinant = logDeterminant(factor) + sumOver(noise.length, (i) => Math.log(noise[i]));
  const error = remainders.reduce(
    (worst, rest, i) => (variances[i] > 0 ? Math.max(worst, rest / variances[i]) : worst),
    0,
  );
  const factors: PivotedFactors = {
    system,
    noise,
    storage,
    design,
    pivots,
    prepared: prior.covariance.prepare(selectRows(tiling.sites, pivots)),
    triangle,
    gram,
    factor,
    weights,
    alpha: residual.map((value, i) => value * whitening[i]),
    error,
    truncated: !complete && matters(error, system),
    complete: complete && !limits.tolerance && !limits.isRough,
    logLikelihood: gaussianLogDensity(
      tiling.size,
      determinant,
      dot(residual, residual) + dot(weights, weights),
    ),
  };
  for (const matrix of matricesOf(factors)) matrix.keep();
  return factors;
}
