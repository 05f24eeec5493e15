// What inference asks of a matrix-valued kernel. The interface is structural: a kernel needs no import from here.
//
// Hyperparameters θ are positive numbers in an order that the kernel defines. They are passed as plain values, and
// every derivative is with respect to log θ. Inference cuts its work into tiles of about a hundred rows, prepares each
// once, and calls the methods below on pairs of tiles, so a call should cost little beyond its loop.

import type { Decimal } from "decimal.js";

/** Points, and which quantities are read at each. A reading is a row of the covariance matrix. */
export interface Sites {
  readonly dimension: number;
  /** Point p is `points[p * dimension]` to `points[p * dimension + dimension - 1]`. */
  readonly points: Float64Array;
  /** Laid out like `points`: the far end or corner of each, for quantities that are read over a segment or a box. */
  readonly ends?: Float64Array;
  /** Point p owns the rows `offsets[p] <= r < offsets[p + 1]`, at least one. The first offset is 0. */
  readonly offsets: Int32Array;
  /** The quantity that each row reads. At one point they come in any order, and may repeat. */
  readonly quantities: Int32Array;
}

/** A view of a row-major matrix whose entry (i, j) is `data[i * stride + j]`. */
export interface Strided {
  readonly data: Float64Array;
  readonly stride: number;
}

/** A box with sides along the axes. A side may have length 0. */
export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A family of covariances. `Prepared` is whatever it computes once for a set of sites, whatever θ is. */
export interface Covariance<Prepared = unknown> {
  readonly parameterCount: number;
  prepare(sites: Sites): Prepared;
  at(theta: readonly number[]): FixedCovariance<Prepared>;
  /**
   * A finite basis whose `error(theta)` is at most `tolerance` inside `box`, as small as can be. It depends on the
   * arguments alone. Gives undefined, quickly, if there is none of at most `maxSize` functions.
   */
  basis?(
    box: Box,
    theta: readonly number[],
    tolerance: number,
    maxSize: number,
  ): LatentBasis<Prepared> | undefined;
  /** The covariance of each row of `rows` with each of `columns`, in the precision of `Real`. */
  precise?(theta: readonly number[], rows: Sites, columns: Sites, Real: Decimal.Constructor): Decimal[][];
}

/**
 * One member of the family. With `lower`, `rows` and `columns` are the same object, and only the entries j <= i may be
 * read or written.
 */
export interface FixedCovariance<Prepared = unknown> {
  /** Writes the variance of each row. On a wall it should be exactly 0. */
  diagonal(sites: Prepared, out: Float64Array): void;
  /** Overwrites `out` with K(rows, columns). */
  fill(rows: Prepared, columns: Prepared, out: Strided, lower: boolean): void;
  /**
   * A short cut for `fill(sites, sites, out, true)` that need only write the entries whose two rows share a point.
   * @internal
   */
  fillAtPoints?(sites: Prepared, out: Strided): void;
  /** Adds Σᵢⱼ weightsᵢⱼ ∂Kᵢⱼ/∂log θₖ to `gradient[k]`. With `lower` the sum is over j <= i, each entry once. */
  contract(rows: Prepared, columns: Prepared, weights: Strided, lower: boolean, gradient: Float64Array): void;
  /**
   * Half-axes, one for each input, of an ellipsoid of offsets x − x′ outside which no two quantities have a correlation
   * above `tolerance`. Infinity along an input where the correlation does not die away.
   */
  reach?(tolerance: number): readonly number[];
  /** For noise that varies from place to place. A family that has it offers no `basis`. */
  readonly noiseProfile?: NoiseProfile<Prepared>;
}

/** Factors on the noise variance of each row that has no noise of its own. */
export interface NoiseProfile<Prepared = unknown> {
  fill(sites: Prepared, out: Float64Array): void;
  /** Adds Σᵢ weightsᵢ ∂log factorᵢ/∂log θₖ to `gradient[k]`. */
  contract(sites: Prepared, weights: Float64Array, gradient: Float64Array): void;
}

/**
 * K(x, x′) ≈ Σⱼ sⱼ(θ) φⱼ(x) φⱼ(x′)ᵀ, such as a Fourier series of the latent process pushed through the operator. The
 * functions φⱼ obey every constraint and do not depend on θ, so that their Gram matrix serves a whole fit.
 */
export interface LatentBasis<Prepared = unknown> {
  readonly size: number;
  /** Overwrites `out` with a row for each reading and a column for each φⱼ. */
  features(sites: Prepared, out: Strided): void;
  /** The prior variances sⱼ >= 0. */
  variances(theta: readonly number[]): Float64Array;
  /** Adds Σⱼ weightsⱼ ∂log sⱼ/∂log θₖ to `gradient[k]`. The weight is 0 wherever sⱼ is. */
  contract(theta: readonly number[], weights: Float64Array, gradient: Float64Array): void;
  /**
   * An estimate of the largest error of a covariance inside the box, relative to the prior variances: the spectrum left
   * out, weighted by the operator's order, plus what wraps around. It holds for any θ, not just the one designed for.
   */
  error(theta: readonly number[]): number;
}
