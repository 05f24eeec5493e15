// Reduction modulo a prime below 2^26, in doubles. Residues are centred on zero, so a product stays below
// 2^50 and a pending sum needs reducing only once it passes 2^52.

import type { Arithmetic, ReducerOf, Remainder, Vector } from "./arithmetic.js";
import { MonomialHeap } from "./heap.js";
import { type Monomials, widened } from "./monomials.js";

const OVERFULL = 2 ** 52;

/** Vectors over a prime field: normalized ones are monic. */
export class Residues implements Arithmetic<number> {
  readonly prime: number;
  private readonly reciprocal: number;
  private readonly longPrime: bigint;
  private readonly table: Monomials;
  private readonly heap: MonomialHeap;
  private pending: Float64Array = new Float64Array(0);
  private queued: Uint8Array = new Uint8Array(0);

  constructor(table: Monomials, prime: number) {
    this.prime = prime;
    this.reciprocal = 1 / prime;
    this.longPrime = BigInt(prime);
    this.table = table;
    this.heap = new MonomialHeap(table);
  }

  from(integer: bigint): number {
    return this.centred(Number(integer % this.longPrime));
  }

  add(a: number, b: number): number {
    return this.centred(a + b);
  }

  multiply(a: number, b: number): number {
    return this.centred(a * b);
  }

  invert(residue: number): number {
    let inverse = 1;
    let square = residue;
    for (let exponent = this.prime - 2; exponent > 0; exponent >>= 1) {
      if (exponent & 1) inverse = this.multiply(inverse, square);
      square = this.multiply(square, square);
    }
    return inverse;
  }

  reduce(vector: Vector<number>, reducerOf: ReducerOf<number>): Remainder<number> {
    const heap = this.heap;
    const monomials: number[] = [];
    const coefficients: number[] = [];
    this.accumulate(vector, 0, 1);
    while (heap.size > 0) {
      const monomial = heap.pop();
      const coefficient = this.centred(this.pending[monomial]);
      this.pending[monomial] = 0;
      this.queued[monomial] = 0;
      if (coefficient === 0) continue;
      const reducer = reducerOf(monomial);
      if (reducer === undefined) {
        monomials.push(monomial);
        coefficients.push(coefficient);
      } else {
        this.accumulate(reducer, 1, -coefficient);
      }
    }
    return { monomials, coefficients, scale: 1 };
  }

  normalize({ monomials, coefficients }: Vector<number>): Vector<number> {
    const inverse = this.invert(coefficients[0]);
    const scaled: number[] = [];
    for (let i = 0; i < coefficients.length; i++) scaled.push(this.multiply(coefficients[i], inverse));
    return { monomials, coefficients: scaled };
  }

  size(vector: Vector<number>): number {
    return Math.ceil(vector.monomials.length / 2);
  }

  private centred(value: number): number {
    return (value - Math.floor(value * this.reciprocal + 0.5) * this.prime) | 0;
  }

  private accumulate({ monomials, coefficients }: Vector<number>, from: number, factor: number): void {
    this.table.meter.work(monomials.length);
    if (this.pending.length < this.table.capacity) {
      this.pending = widened(this.pending, this.table.capacity);
      this.queued = widened(this.queued, this.table.capacity);
    }
    const { heap, pending, queued } = this;
    for (let i = from; i < monomials.length; i++) {
      const monomial = monomials[i];
      if (queued[monomial] === 0) {
        queued[monomial] = 1;
        heap.push(monomial);
      }
      const sum = pending[monomial] + factor * coefficients[i];
      pending[monomial] = Math.abs(sum) < OVERFULL ? sum : this.centred(sum);
    }
  }
}
