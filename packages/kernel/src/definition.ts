import type { Polynomial, RationalOperator } from "@weylgp/algebra";
import type { Rational } from "@weylgp/rational";
import type { Kernel } from "./base/kernel.js";
import type { Box } from "./covariance.js";

/** `Σ row[l](latent process l)`. */
export interface Quantity {
  readonly name: string;
  readonly row: readonly (Polynomial | RationalOperator)[];
}

/** The function 1/polynomial^power. The polynomial must be positive, and the power may be a fraction. */
export interface Envelope {
  readonly polynomial: Polynomial;
  readonly power: number;
}

/** Operators on independent latent processes. They belong to the Weyl algebra in the kernel's inputs. */
export interface Definition {
  readonly kernel: Kernel;
  readonly quantities: readonly Quantity[];
  /** The kernel of each latent process is multiplied by its weight; by 1 if left out. */
  readonly weights?: readonly Rational[];
  /** Roughly where the points lie. Far from the origin, coefficients are accurate only with it. */
  readonly box?: Box;
  /** Multiplies each latent process before the operators act, which keeps whatever they guarantee. */
  readonly envelope?: Envelope;
}
