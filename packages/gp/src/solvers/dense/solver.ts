// The exact solver. Features stay out of the matrix that is factorized, where a huge variance would drown the kernel.
// With L·Lᵀ = K + noise and Z = L⁻¹·(scaled features), their weights u minimize |L⁻¹·y − Z·u|² + |u|². That is solved
// by orthogonalizing the columns of [Z; I] into [Q₁; Q₂]; then C⁻¹ = L⁻ᵀ·(I − Q₁·Q₁ᵀ)·L⁻¹ and cov(u) = Q₂·Q₂ᵀ.

import { Matrix, multiply, multiplyVector, rankUpdate, scoped } from "@weylgp/linalg";
import { rowSquares } from "@weylgp/linalg/internal";
import { requireMemory } from "../../errors.js";
import { normalize, orthogonalize } from "../../matrices/orthogonalize.js";
import {
  addScaled,
  columnsOf,
  copyOf,
  dot,
  gaussianLogDensity,
  logDeterminant,
  rowsOf,
  sumOver,
  tabulate,
} from "../../matrices/vectors.js";
import { kernelTimes, type Projector, predictorOf } from "../../prediction/projection.js";
import { NEGLIGIBLE_CORRELATION } from "../../readings/data.js";
import { featureMatrix } from "../../readings/features.js";
import { areApart, type Block, eachPair, kernelVariances, partOf } from "../../readings/tiles.js";
import type { Hyperparameters } from "../../types.js";
import { gradientOf, weightGradient } from "../gradient.js";
import type { DifferentiableSolution } from "../solution.js";
import { type System, withLeastJitter } from "../system.js";
import {
  assemble,
  columnsFor,
  costOf,
  cutIntoSlabs,
  factorize,
  invertInPlace,
  type Slab,
  solveBackward,
  stepForward,
} from "./slabs.js";

/** Pivots hide how singular a matrix is, so without jitter they must stay this far above its least useful size. */
const PIVOT_MARGIN = 1e3;

interface Factors {
  readonly system: System;
  readonly slabs: readonly Slab[];
  /** [Q₁ᵀ Q₂ᵀ], a row for each feature. */
  readonly orthonormal: Matrix;
  /** The rows of Q₁ᵀ·L⁻¹, then α. Their outer products add up to α·αᵀ + (L·Lᵀ)⁻¹ − C⁻¹. */
  readonly corrections: Matrix;
  readonly alpha: Float64Array;
  /** The mean of u. */
  readonly weights: Float64Array;
  readonly logLikelihood: number;
}

function factorsOf(given: System): Factors {
  const { size } = given.tiling;
  const { entries } = costOf(cutIntoSlabs(given));
  requireMemory(entries, `The dense solver for ${size} readings`, "Let the solver be chosen automatically.");
  const rounding = 4 * Number.EPSILON * Math.sqrt(size + 1);
  return withLeastJitter(given, rounding, (system) => scoped(() => attempt(system, rounding)));
}

/** Lends the whole of C⁻¹, in its lower triangle, with α = C⁻¹·values. */
export function withPrecision<T>(system: System, work: (precision: Matrix, alpha: Float64Array) => T): T {
  const factors = factorsOf({ ...system, reach: Infinity });
  try {
    const [{ corner }] = factors.slabs;
    invertInPlace(factors.slabs);
    const { weights, corrections, alpha } = factors;
    rankUpdate(corner, rowsOf(corrections, 0, weights.length), { transpose: true, alpha: -1, beta: 1 });
    return work(corner, alpha);
  } finally {
    for (const matrix of matricesOf(factors)) matrix.free();
  }
}

export function solveDense(given: System): DifferentiableSolution {
  const { size } = given.tiling;
  const { entries } = costOf(cutIntoSlabs(given));
  const factors = factorsOf(given);
  const { system, slabs, alpha } = factors;
  const projector = projectorOf(factors);
  const error = slabs.length > 1 ? NEGLIGIBLE_CORRELATION : 0;
  return {
    ...predictorOf(system, () => projector),
    system,
    report: { solver: "dense", rank: size, error, truncated: false, jitter: system.jitter },
    logLikelihood: factors.logLikelihood,
    featureWeights: factors.weights.map((weight, j) => weight * system.scales[j]),
    alpha: () => alpha,
    expansion: () => ({ weights: alpha }),
    precisions() {
      requireMemory(
        entries,
        `Leaving out each of ${size} readings`,
        "Use fewer readings, or a low-rank solver.",
      );
      return scoped(() => precisionsOf(factors));
    },
    gradient: () => scoped(() => differentiate(factors)),
    free() {
      for (const matrix of matricesOf(factors)) matrix.free();
    },
  };
}

function matricesOf({ slabs, orthonormal, corrections }: Factors): Matrix[] {
  return [orthonormal, corrections, ...slabs.flatMap(({ corner, left }) => [corner, left])];
}

function attempt(system: System, rounding: number): Factors | undefined {
  const { variances, noise, features, scales, values, jitter } = system;
  const slabs = factorize(system, (row) =>
    jitter > 0 || noise[row] >= rounding * variances[row]
      ? noise[row] / 2
      : PIVOT_MARGIN * rounding * variances[row],
  );
  if (!slabs) return undefined;
  const [size, count] = [values.length, features.length];
  const stacked = Matrix.zeros(count + 1, size + count);
  for (let j = 0; j < count; j++) {
    addScaled(stacked.row(j), scales[j], features[j]);
    stacked.set(j, size + j, 1);
  }
  const residual = stacked.row(count);
  residual.set(values);
  for (const [k, slab] of slabs.entries()) stepForward(stacked, slab, slabs[k - 1]);

  let determinant = sumOver(slabs.length, (k) => logDeterminant(slabs[k].corner));
  const basis: Float64Array[] = [];
  for (let j = 0; j < count; j++) {
    orthogonalize(stacked.row(j), basis);
    determinant += 2 * Math.log(normalize(stacked.row(j)));
    basis.push(stacked.row(j));
  }
  orthogonalize(residual, basis);
  const corrections = copyOf(columnsOf(stacked, 0, size));
  solveBackward(slabs, corrections);
  const factors: Factors = {
    system,
    slabs,
    orthonormal: copyOf(stacked.block(0, 0, count, size + count)),
    corrections,
    alpha: corrections.row(count).slice(),
    weights: residual.slice(size).map((value) => -value),
    logLikelihood: gaussianLogDensity(size, determinant, dot(residual, residual)),
  };
  for (const matrix of matricesOf(factors)) matrix.keep();
  return factors;
}

function projectorOf({ system, slabs, orthonormal, alpha, weights }: Factors): Projector {
  const { prior, scales, reach, kernel } = system;
  const [size, count] = [alpha.length, weights.length];
  return {
    explainedWidth: size,
    uncertainWidth: count,
    mean(block) {
      const mean = kernelTimes(system, block, alpha);
      addScaled(mean, 1, multiplyVector(featureMatrix(prior, block, scales), weights));
      return mean;
    },
    project(block) {
      const features = featureMatrix(prior, block, scales);
      const mean = multiplyVector(features, weights);
      const explained = Matrix.zeros(block.size, size);
      const variances = kernelVariances(kernel, block);
      const hasFaded = (slab: Slab) =>
        rowSquares(columnsFor(explained, slab)).every(
          (square, i) => square <= Number.EPSILON ** 2 * variances[i],
        );
      let before: Slab | undefined;
      for (const slab of slabs) {
        if (!areApart(block, slab.rows, reach)) {
          const part = columnsFor(explained, slab);
          assemble(system, block, slab.rows, part);
          addScaled(mean, 1, multiplyVector(part, partOf(alpha, slab.rows)));
        } else if (!before) continue;
        else if (hasFaded(before)) break;
        stepForward(explained, slab, before);
        before = slab;
      }
      const uncertain = Matrix.uninitialized(block.size, count);
      multiply(uncertain, features, columnsOf(orthonormal, size, count), { transposeB: true });
      multiply(uncertain, explained, columnsOf(orthonormal, 0, size), {
        transposeB: true,
        alpha: -1,
        beta: 1,
      });
      return { mean, explained, uncertain };
    },
  };
}

function precisionsOf({ slabs, corrections, alpha, weights }: Factors): Float64Array {
  const inverse = slabs.map(({ rows, corner, left }) => ({
    rows,
    corner: copyOf(corner, true),
    left: copyOf(left),
  }));
  invertInPlace(inverse);
  const precisions = new Float64Array(alpha.length);
  for (const { rows, corner } of inverse) {
    for (let i = 0; i < rows.size; i++) {
      const row = rows.start + i;
      precisions[row] = corner.get(i, i) - sumOver(weights.length, (j) => corrections.get(j, row) ** 2);
    }
  }
  return precisions;
}

function differentiate({
  system,
  slabs,
  orthonormal,
  corrections,
  alpha,
  weights,
}: Factors): Hyperparameters {
  const { kernel, reach } = system;
  const byKernel = new Float64Array(system.hyperparameters.kernel.length);
  const diagonal = new Float64Array(alpha.length);
  const contract = (rows: Block, columns: Block, matrix: Matrix) =>
    eachPair(rows, columns, matrix, (row, column, part, lower) => {
      if (!areApart(row, column, reach))
        kernel.contract(row.prepared, column.prepared, part, lower, byKernel);
    });
  invertInPlace(slabs);
  // Each block becomes 2·W, as an entry below the diagonal also stands for its mirror image.
  for (const [k, slab] of slabs.entries()) {
    const { rows, corner, left } = slab;
    rankUpdate(corner, columnsFor(corrections, slab), { transpose: true, beta: -1 });
    for (let i = 0; i < rows.size; i++) {
      diagonal[rows.start + i] = corner.get(i, i) / 2;
      corner.set(i, i, diagonal[rows.start + i]);
    }
    contract(rows, rows, corner);
    if (k === 0) continue;
    multiply(left, columnsFor(corrections, slab), columnsFor(corrections, slabs[k - 1]), {
      transposeA: true,
      beta: -1,
    });
    contract(rows, slabs[k - 1].rows, left);
  }
  const byFeature = tabulate(weights.length, (j) =>
    weightGradient(
      weights[j],
      sumOver(weights.length, (i) => orthonormal.get(i, alpha.length + j) ** 2),
    ),
  );
  return gradientOf(system, byKernel, byFeature, diagonal);
}
