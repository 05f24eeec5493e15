import type { Box, Control, FeatureGroup } from "@weylgp/gp";
import type { Smooth } from "@weylgp/smooth";

/** coefficient·∂^orders of one latent process. */
export interface Term {
  readonly latent: number;
  readonly orders: readonly number[];
  readonly coefficient: Smooth;
}

/** Quantities that are sums of terms in independent latent processes, plus weighted features. */
export interface SplinePrior {
  readonly dimension: number;
  /** For each latent process, the number of its spectrum. They count from 0, and several may share one. */
  readonly latents: readonly number[];
  readonly quantities: readonly (readonly Term[])[];
  readonly features?: readonly FeatureGroup[];
}

/**
 * The spectral density 1/Σⱼ coefficientsⱼ·λʲ, where λ = 1 + Σₐ stretchesₐ·kₐ² for wavenumbers k in the frame's units.
 * Matérn's is the case of one repeated root. Learning leaves the first stretch alone.
 */
export interface Spectrum {
  readonly coefficients: readonly number[];
  readonly stretches: readonly number[];
}

/** The same with λ = 1 + Σₐ (lengthsₐ·kₐ)² in the inputs' own units, so that it suits any readings. */
export interface PhysicalSpectrum {
  readonly coefficients: readonly number[];
  readonly lengths: readonly number[];
}

/** All work is in the coordinates (x − origin)/unit, in which the readings span about [0, 1]. */
export interface Frame {
  readonly origin: readonly number[];
  readonly unit: readonly number[];
}

/** Beyond these wavenumbers the learned spectrum is distorted by the cells, and counts `share` times. */
export interface Tail {
  readonly from: readonly number[];
  readonly share: number;
}

/** What learning changes on one grid. */
export interface SplineValues {
  readonly spectra: readonly Spectrum[];
  /** The standard deviation of the noise on each quantity. A learned one includes what the grid cannot resolve. */
  readonly noise: readonly number[];
}

/** All that conditioning needs, with nothing left to a heuristic. Plain JSON. */
export interface SplineSettings extends SplineValues {
  readonly frame: Frame;
  readonly degree: number;
  /** The ends of the cells along each input, in the frame. */
  readonly breaks: readonly (readonly number[])[];
  /** Some of the breaks. If set, the solver is iterative, and factorizes only on this coarser grid. */
  readonly coarseBreaks?: readonly (readonly number[])[];
  /** Whether the noise of each quantity was learned. */
  readonly learnedNoise: readonly boolean[];
  /** For each quantity, the variance that the grid cannot resolve. It is added to noise that was given. */
  readonly nuggets: readonly number[];
  /** Set where the residuals contradict the spectrum's unresolved variance. */
  readonly tail?: Tail;
  /** The variance of the weights of each feature group. */
  readonly features: readonly number[];
}

export interface SplineOptions extends Control {
  /** What was learned with this prior and these options from nearly the same readings. Learning goes on from there. */
  readonly start?: SplineSettings;
  /** Spectra to keep instead of learning them, all of one order. */
  readonly spectra?: readonly PhysicalSpectrum[];
  /** For each quantity, the standard deviation of its noise if that is known. */
  readonly noise?: readonly (number | undefined)[];
  /** For each feature group, the variance of its weights if that is known. Otherwise it is broad. */
  readonly features?: readonly (number | undefined)[];
  /** Where predictions will be asked for. Points outside this and the readings' surroundings cost another solve. */
  readonly box?: Box;
  /** The most spline coefficients. By default only time and memory limit them. */
  readonly maxCoefficients?: number;
  /** The most operations of one factorization. By default it follows the number of readings. */
  readonly maxOperations?: number;
}

/** Plain JSON. */
export interface SplineReport {
  readonly coefficients: number;
  /** The number of values that the readings determine: the trace of the hat matrix. */
  readonly degreesOfFreedom: number;
  readonly converged: boolean;
  /** How many times narrower the readings would have had the cells, if a limit kept them from it; else 1. */
  readonly shortfall: number;
}

/** The posterior mean, between the first and the last break. */
export interface SplineExpansion {
  readonly degree: number;
  /** For each input, in its own units, with `degree` further knots at both ends. */
  readonly knots: number[][];
  /** For each latent process, with the last input fastest. */
  readonly coefficients: Float64Array[];
  readonly featureWeights: Float64Array;
}

/** What a fit to all readings is expected to find. */
export interface SplineForecast {
  readonly degreesOfFreedom: number;
  /** The standard deviation for each quantity. */
  readonly noise: readonly number[];
}
