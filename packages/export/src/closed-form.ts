import type { RationalFunction } from "@weylgp/algebra";
import type { FourierBasis, Pushforward, Sites } from "@weylgp/kernel";
import type { Smooth } from "@weylgp/smooth";

/** A function for each quantity, by name. It may depend on the learned values of its part. */
export type NamedFunctions = Readonly<Record<string, RationalFunction | Smooth>>;

/** The function 1/(1 + exp(−(input − at)/width)). */
export interface Window {
  readonly input: string;
  readonly at: number;
  readonly width: number;
}

/** An explicit solution whose weight has this prior variance and this posterior mean. */
export interface Mode {
  readonly field: NamedFunctions;
  readonly variance: number;
  readonly coefficient: number;
  /** The learned values that the field depends on, if not those of its part. */
  readonly learned?: readonly number[];
}

/** One independent part of a process: Π windows · (mean + P·[a·g(z)] + Σ weightᵢ·modeᵢ). */
export interface Part {
  readonly covariance: Pushforward;
  readonly theta: readonly number[];
  readonly windows: readonly Window[];
  readonly mean: NamedFunctions;
  readonly modes: readonly Mode[];
}

/**
 * A Gaussian process in explicit terms. Its parts have the same inputs and quantities, and sites follow their order,
 * which need not be the one in which `inputs` and `quantities` list them for the reader.
 * @internal
 */
export interface ClosedForm {
  readonly inputs: readonly string[];
  readonly quantities: readonly string[];
  readonly parts: readonly Part[];
  /** What it was conditioned on, with the variance of each reading's noise. */
  readonly readings: { readonly sites: Sites; readonly noise: Float64Array };
  /**
   * The posterior mean of Σ windows·P·g: either its covariance with each row of `sites`, or each function of the only
   * part's `basis`, times a weight, or splines.
   */
  readonly expansion:
    | { readonly sites: Sites; readonly weights: Float64Array }
    | { readonly basis: FourierBasis; readonly weights: Float64Array }
    | { readonly splines: Splines };
}

/** The means of the only part's latent processes, as tensor products of B-splines. The part's kernel is not theirs. */
export interface Splines {
  readonly degree: number;
  /** For each input, with `degree` more beyond each end. */
  readonly knots: readonly (readonly number[])[];
  /** For each latent process. The last input runs fastest. */
  readonly coefficients: readonly Float64Array[];
}

/** One of the processes that a model averages. */
export interface Member extends ClosedForm {
  readonly weight: number;
  /** Multiplies its posterior covariance; 1 if left out. */
  readonly inflation?: number;
}

export interface Reading {
  readonly point: readonly number[];
  readonly quantity: number;
  readonly value: number;
}

/** The rows of `sites`, each with its entry of `values`. */
export function readingsOf(
  { dimension, points, offsets, quantities }: Sites,
  values: Float64Array,
): Reading[] {
  return Array.from(offsets.subarray(1)).flatMap((end, p) => {
    const point = Array.from(points.subarray(p * dimension, (p + 1) * dimension));
    return Array.from(quantities.subarray(offsets[p], end), (quantity, r) => ({
      point,
      quantity,
      value: values[offsets[p] + r],
    }));
  });
}

/** The items that share a key, in the order in which the keys first occur. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
