// What a pushforward offers to inference. It fits the `Covariance` of @weylgp/gp by its structure, which is where
// each promise is spelled out; neither package imports the other.
import type { Decimal } from "decimal.js";
import type { Definition } from "./definition.js";
import type { Expansion } from "./expand.js";
import type { Prepared } from "./prepare.js";

/** Points, and which quantities are read at each: point p owns the rows `offsets[p] <= r < offsets[p + 1]`. */
export interface Sites {
  readonly dimension: number;
  readonly points: Float64Array;
  readonly offsets: Int32Array;
  readonly quantities: Int32Array;
}

/** A matrix whose entry (i, j) is `data[i * stride + j]`. */
export interface Strided {
  readonly data: Float64Array;
  readonly stride: number;
}

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** The covariances P k P′ᵀ, for all values θ of the kernel's parameters. */
export interface Pushforward {
  readonly definition: Definition;
  /** The quantities as sums of functions times derivatives of the latent processes, with the envelope applied. */
  readonly expansion: Expansion;
  readonly parameterCount: number;
  /** Evaluates the operators' coefficients. @throws KernelError at a point where one is not finite. */
  prepare(sites: Sites): Prepared;
  /** @throws RangeError unless θ has a positive, finite value for each parameter. */
  at(theta: readonly number[]): FixedPushforward;
  /** A Fourier basis of the latent processes within `tolerance` inside `box`, if one of `maxSize` functions will do. */
  basis(box: Box, theta: readonly number[], tolerance: number, maxSize: number): FourierBasis | undefined;
  /** K(rows, columns) in the precision of `Real`. A double stands for its shortest decimal. */
  precise(theta: readonly number[], rows: Sites, columns: Sites, Real: Decimal.Constructor): Decimal[][];
}

/** With `lower`, `rows` and `columns` are the same, and only the entries j <= i are touched. */
export interface FixedPushforward {
  /** The variance of each row: never negative, and 0 where all its coefficients vanish. */
  diagonal(sites: Prepared, out: Float64Array): void;
  fill(rows: Prepared, columns: Prepared, out: Strided, lower: boolean): void;
  /** Adds Σᵢⱼ weightsᵢⱼ ∂Kᵢⱼ/∂log θₖ to `gradient[k]`. */
  contract(rows: Prepared, columns: Prepared, weights: Strided, lower: boolean, gradient: Float64Array): void;
  /** The half-axes of an ellipsoid of offsets outside which no correlation exceeds `tolerance`. */
  reach(tolerance: number): readonly number[];
}

/**
 * K(x, x′) ≈ Σⱼ sⱼ(θ) φⱼ(x) φⱼ(x′)ᵀ. With w waves, φ number l·w + j is column l of P applied to wave j, which is the
 * product over the inputs of cos(|m| ω (x − lower)) for m >= 0 and sin(|m| ω (x − lower)) for m < 0.
 */
export interface FourierBasis {
  readonly size: number;
  /** Where it holds, and whose `lower` corner is the origin of the waves. */
  readonly box: Box;
  /** ω for each input. */
  readonly fundamentals: readonly number[];
  /** For each wave, m for each input. */
  readonly waves: readonly (readonly number[])[];
  features(sites: Prepared, out: Strided): void;
  variances(theta: readonly number[]): Float64Array;
  /** Adds Σⱼ weightsⱼ ∂log sⱼ/∂log θₖ to `gradient[k]`. */
  contract(theta: readonly number[], weights: Float64Array, gradient: Float64Array): void;
  /** An estimate from above of the error of any covariance inside the box, relative to the prior variances. */
  error(theta: readonly number[]): number;
}
