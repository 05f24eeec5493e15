// K ≈ Gᵀ·G by pivoted Cholesky, which is the Nyström approximation on the pivots P: with T·Tᵀ = K(P, P), the column of
// G for any x is T⁻¹·K(P, x). What G misses at x is added to the predictive variance (Quiñonero-Candela and
// Rasmussen 2005, "DTC"). With E = K − Gᵀ·G and δ = Σ Eᵢᵢ/Dᵢᵢ, the covariance C of the readings lies between its
// approximation and 1 + δ times that.
import {
  Matrix,
  multiply,
  multiplyVector,
  rankUpdate,
  scoped,
  solveColumns,
  solveRows,
  solveVector,
} from "@weylgp/linalg";
import { requireMemory } from "../errors.js";
import { featureMatrix } from "../features.js";
import { gradientOf, weightGradient } from "../gradient.js";
import { type PivotRule, pivotedCholesky } from "../pivoted-cholesky.js";
import { kernelTimes, type Projector, predictorOf } from "../projection.js";
import { selectRows } from "../sites.js";
import type { DifferentiableSolution } from "../solution.js";
import { kernelSource } from "../symmetric-source.js";
import { type System, signalToNoise, withLeastJitter } from "../system.js";
import { type Block, blocksOf, partOf } from "../tiles.js";
import type { Hyperparameters } from "../types.js";
import {
  addScaled,
  columnsOf,
  copyOf,
  dot,
  gatherColumns,
  gaussianLogDensity,
  logDeterminant,
  rowsOf,
  scaleBy,
  sumOver,
  symmetrize,
  tabulate,
  transposeOf,
} from "../vectors.js";
import {
  factorizePrecision,
  MAX_CONDITION,
  matters,
  precisionsOf,
  solvePrecision,
  sufficientJitter,
} from "./weight-space.js";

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

interface Factors {
  readonly system: System;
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

export function solvePivoted(given: System, limits: PivotLimits): DifferentiableSolution {
  const tryWith = (system: System) => scoped(() => attempt(system, limits, false));
  return solutionOf(withLeastJitter(given, sufficientJitter(given), tryWith));
}

/** Gives up if it needs jitter, or as soon as it seems that the largest rank will not do. */
export function tryPivoted(system: System, limits: PivotLimits): DifferentiableSolution | undefined {
  const factors = scoped(() => attempt(system, limits, true));
  return factors && solutionOf(factors);
}

function solutionOf(factors: Factors): DifferentiableSolution {
  const { system, pivots, weights, error, truncated, design, factor } = factors;
  const { projector, expansion } = projectorOf(factors);
  const rowsAt = ({ start, size }: Block) => {
    const rows = transposeOf(columnsOf(design, start, size));
    for (let i = 0; i < size; i++)
      rows.row(i).set(rows.row(i).map((x) => x * Math.sqrt(system.noise[start + i])));
    return rows;
  };
  return {
    ...predictorOf(system, () => projector),
    system,
    report: { solver: "pivoted", rank: pivots.length, error, truncated, jitter: system.jitter },
    logLikelihood: factors.logLikelihood,
    featureWeights: system.scales.map((scale, j) => scale * weights[pivots.length + j]),
    alpha: () => factors.alpha,
    expansion: () => ({ weights: expansion }),
    precisions: (tick) => precisionsOf(system, factor, rowsAt, tick),
    gradient: () => scoped(() => differentiate(factors)),
    free() {
      for (const matrix of matricesOf(factors)) matrix.free();
    },
  };
}

function matricesOf({ storage, triangle, gram, factor }: Factors): Matrix[] {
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

function attempt(system: System, limits: PivotLimits, tentative: boolean): Factors | undefined {
  if (signalToNoise(system) > MAX_CONDITION) return undefined;
  const { prior, kernel, tiling, features, scales, noise, variances } = system;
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
  const triangle = transposeOf(gatherColumns(rowsOf(storage, 0, rank), pivots));
  const design = rowsOf(storage, 0, rank + features.length);
  for (const [j, column] of features.entries()) design.row(rank + j).set(column.map((x) => x * scales[j]));
  const whitening = noise.map((variance) => 1 / Math.sqrt(variance));
  for (let j = 0; j < design.rows; j++) scaleBy(design.row(j), whitening);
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
  const factors: Factors = {
    system,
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

function projectorOf(factors: Factors): { projector: Projector; expansion: Float64Array } {
  const { system, pivots, prepared, triangle, factor, weights, design, complete } = factors;
  const { prior, scales, kernel, noise } = system;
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

/**
 * With B = T⁻ᵀ·G, the approximation is K(·, P)·B. So K(P, ·) is contracted with 2·B·W, and K(P, P) with −B·W·Bᵀ.
 * Here 2·Ψᵀ·W = u·αᵀ − A⁻¹·Ψᵀ·D⁻¹, and 2·Ψᵀ·W·Ψ = u·uᵀ − A⁻¹·Ψᵀ·D⁻¹·Ψ.
 */
function differentiate(factors: Factors): Hyperparameters {
  const { system, design, prepared, triangle, gram, factor, weights, alpha } = factors;
  const { kernel, tiling, noise, scales } = system;
  const rank = triangle.rows;
  const byKernel = new Float64Array(system.hyperparameters.kernel.length);
  const diagonal = new Float64Array(tiling.size);
  for (const block of blocksOf(tiling, design.rows)) {
    scoped(() => {
      const [variances, ownAlpha] = [partOf(noise, block), partOf(alpha, block)];
      const rows = transposeOf(columnsOf(design, block.start, block.size));
      solveRows(factor, rows);
      for (let i = 0; i < block.size; i++) {
        diagonal[block.start + i] =
          0.5 * (ownAlpha[i] ** 2 - (1 - dot(rows.row(i), rows.row(i))) / variances[i]);
      }
      solveRows(factor, rows, { transpose: true });
      for (let i = 0; i < block.size; i++) {
        const [row, scale] = [rows.row(i), 1 / Math.sqrt(variances[i])];
        for (let j = 0; j < rank; j++) row[j] = ownAlpha[i] * weights[j] - scale * row[j];
      }
      solveRows(triangle, columnsOf(rows, 0, rank), { transpose: true });
      for (const tile of rank > 0 ? block.tiles : []) {
        kernel.contract(
          tile.prepared,
          prepared,
          rows.block(tile.start - block.start, 0, tile.size, rank),
          false,
          byKernel,
        );
      }
    });
    system.tick(block.start + block.size, tiling.size);
  }

  // This is I − A⁻¹, but computed so that its small entries keep their relative accuracy.
  symmetrize(gram);
  solveColumns(factor, gram);
  solveColumns(factor, gram, { transpose: true });
  const byFeature = tabulate(scales.length, (j) =>
    weightGradient(weights[rank + j], 1 - gram.get(rank + j, rank + j)),
  );
  const corner = gram.block(0, 0, rank, rank);
  const own = Matrix.from([weights.subarray(0, rank)]);
  multiply(corner, own, own, { transposeA: true, alpha: -0.5, beta: 0.5 });
  solveColumns(triangle, corner, { transpose: true });
  solveRows(triangle, corner, { transpose: true });
  if (rank > 0) kernel.contract(prepared, prepared, corner, false, byKernel);
  return gradientOf(system, byKernel, byFeature, diagonal);
}
