// From residues back to fractions: Chinese remaindering up a product tree, then the Euclidean algorithm until
// a quotient is too large for chance (Monagan, "Maximal quotient rational reconstruction", 2004).

import type { Meter } from "../budget.js";
import type { PrimeField } from "./field.js";

/** A number that is this many times too small for the modulus is taken to be no accident. */
const MARGIN = 2n ** 40n;

type Tree = { readonly product: bigint } & (
  | { readonly leaf: number }
  | { readonly low: Tree; readonly high: Tree }
);

export class Reconstruction {
  private readonly fields: readonly PrimeField[];
  private readonly meter: Meter;
  private readonly tree: Tree;
  /** For each prime, the inverse of the product of the others. */
  private readonly weights: number[];

  constructor(fields: readonly PrimeField[], meter: Meter) {
    this.fields = fields;
    this.meter = meter;
    this.tree = this.treeOf(0, fields.length);
    this.weights = fields.map((field) => {
      meter.work(fields.length);
      return field.invert(field.from(this.tree.product / BigInt(field.prime)));
    });
  }

  /**
   * Integers in proportion to the fractions of which each prime has a list of residues, or undefined if the
   * primes are too few. Fractions share most of their denominator, so few need the Euclidean algorithm.
   */
  integers(residues: readonly Int32Array[]): bigint[] | undefined {
    const modulus = this.tree.product;
    const small = modulus / MARGIN;
    let numerators: bigint[] = [];
    let denominator = 1n;
    for (let i = 0; i < residues[0].length; i++) {
      this.meter.work(this.fields.length);
      let value = (this.combine(this.tree, residues, i) * denominator) % modulus;
      if (value < 0n) value += modulus;
      if (modulus - value < small) value -= modulus;
      if (value >= small) {
        const fraction = this.fraction(value);
        if (fraction === undefined) return undefined;
        const [numerator, factor] = fraction;
        numerators = numerators.map((earlier) => earlier * factor);
        denominator *= factor;
        value = numerator;
      }
      numerators.push(value);
    }
    return numerators;
  }

  private fraction(residue: bigint): [bigint, bigint] | undefined {
    let [previous, numerator] = [this.tree.product, residue];
    let [cofactor, denominator] = [0n, 1n];
    while (numerator !== 0n) {
      this.meter.work(this.fields.length >> 3);
      const quotient = previous / numerator;
      if (quotient > MARGIN) return denominator < 0n ? [-numerator, -denominator] : [numerator, denominator];
      [previous, numerator] = [numerator, previous - quotient * numerator];
      [cofactor, denominator] = [denominator, cofactor - quotient * denominator];
    }
    return undefined;
  }

  private combine(tree: Tree, residues: readonly Int32Array[], index: number): bigint {
    if ("leaf" in tree) {
      const { leaf } = tree;
      return BigInt(this.fields[leaf].reduce(residues[leaf][index] * this.weights[leaf]));
    }
    const { low, high } = tree;
    return (
      this.combine(low, residues, index) * high.product + this.combine(high, residues, index) * low.product
    );
  }

  private treeOf(from: number, to: number): Tree {
    if (to - from === 1) return { product: BigInt(this.fields[from].prime), leaf: from };
    const middle = (from + to) >> 1;
    const [low, high] = [this.treeOf(from, middle), this.treeOf(middle, to)];
    return { product: low.product * high.product, low, high };
  }
}
