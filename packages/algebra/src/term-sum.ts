import { clearDenominators, rational } from "@weylgp/rational";
import type { Commutation } from "./commutation.js";
import { degrevlex } from "./order.js";
import type { Term } from "./polynomial.js";

/** Collects terms with integer numerators over one denominator, so that each result costs one gcd. */
export class TermSum {
  readonly #sums = new Map<number | string, { value: bigint; exponents: number[] }>();
  readonly #base: number | undefined;

  /** No exponent may exceed `maxExponent`. */
  constructor(generators: number, maxExponent: number) {
    const base = Math.max(maxExponent, 0) + 1;
    this.#base = base ** generators <= Number.MAX_SAFE_INTEGER ? base : undefined;
  }

  #key(exponents: readonly number[]): number | string {
    if (this.#base === undefined) return exponents.join();
    let key = 0;
    for (const exponent of exponents) key = key * this.#base + exponent;
    return key;
  }

  add(value: bigint, exponents: readonly number[]): void {
    const key = this.#key(exponents);
    const sum = this.#sums.get(key);
    if (sum === undefined) this.#sums.set(key, { value, exponents: exponents.slice() });
    else sum.value += value;
  }

  /** Adds value·left·right in normal order. */
  addProduct(value: bigint, left: readonly number[], right: readonly number[], rule?: Commutation): void {
    const exponents = left.map((exponent, i) => exponent + right[i]);
    if (rule === undefined) this.add(value, exponents);
    else this.#expand(value, exponents, 0, left, right, rule);
  }

  #expand(
    value: bigint,
    exponents: number[],
    from: number,
    left: readonly number[],
    right: readonly number[],
    rule: Commutation,
  ): void {
    const count = left.length / 2;
    let i = from;
    while (i < count && (left[count + i] === 0 || right[i] === 0)) i++;
    if (i === count) {
      this.add(value, exponents);
      return;
    }
    for (const { factor, variable, operator } of rule.reorder(left[count + i], right[i])) {
      exponents[i] = left[i] + variable;
      exponents[count + i] = operator + right[count + i];
      this.#expand(value * factor, exponents, i + 1, left, right, rule);
    }
  }

  terms(denominator: bigint): Term[] {
    return [...this.#sums.values()]
      .filter(({ value }) => value !== 0n)
      .sort((a, b) => degrevlex(b.exponents, a.exponents))
      .map(({ value, exponents }) => ({ coefficient: rational(value, denominator), exponents }));
  }
}

export function integerCoefficients(terms: readonly Term[]): { numerators: bigint[]; denominator: bigint } {
  return clearDenominators(terms.map(({ coefficient }) => coefficient));
}
