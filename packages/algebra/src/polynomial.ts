/**
 * An element of a ring is a list of terms c·x^a·D^b in normal order: variables to the left of operators.
 * Invariant: no zero coefficient, no repeated monomial, descending in the degree reverse lexicographic order.
 */
import type { Rational } from "@weylgp/rational";
import type { Ring } from "./ring.js";

export interface Term {
  readonly coefficient: Rational;
  /** One for each of the ring's generators. */
  readonly exponents: readonly number[];
}

export function totalDegree(exponents: readonly number[]): number {
  let sum = 0;
  for (const exponent of exponents) sum += exponent;
  return sum;
}

/** An immutable element of a ring. Make one with the ring's `parse`, `constant` or `fromTerms`. */
export class Polynomial {
  constructor(
    readonly ring: Ring,
    readonly terms: readonly Term[],
  ) {}

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  /** The total degree in all generators; −1 for zero. */
  get degree(): number {
    return this.isZero ? -1 : totalDegree(this.terms[0].exponents);
  }

  /** The total degree in the derivatives or shifts alone; 0 for a function. */
  get order(): number {
    const count = this.ring.variables.length;
    return this.terms.reduce((most, { exponents }) => Math.max(most, totalDegree(exponents.slice(count))), 0);
  }

  toString(): string {
    return this.ring.format(this);
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
