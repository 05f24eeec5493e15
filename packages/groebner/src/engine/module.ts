// Multiples of vectors by monomials, from either side. In normal order only one pair must be commuted for
// each variable:  D^b·x^c = Σ k!·C(b,k)·C(c,k)·x^(c−k)·D^(b−k)  and  S^b·x^c = Σ C(c,k)·b^k·x^(c−k)·S^b.
// The term k = 0 is the commutative product and the others divide it, so leading terms multiply as usual
// (Kandri-Rody and Weispfenning, "Non-commutative Gröbner bases in algebras of solvable type", 1990).

import type { Arithmetic, Vector } from "./arithmetic.js";
import { type Monomials, widened } from "./monomials.js";

export type Side = "left" | "right";
export type RingKind = "commutative" | "weyl" | "shift";

/** High powers of several variables multiply out to millions of terms, so longer products mind the budget. */
const SMALL_PRODUCT = 10_000;

/** A free module over a ring that acts from one side. */
export class FreeModule<C> {
  readonly kind: RingKind;
  readonly side: Side;
  readonly table: Monomials;
  readonly arithmetic: Arithmetic<C>;
  /** For each variable, the monomial by which each further term of its commutation is lower. */
  private readonly steps: number[] = [];
  private readonly factors = new Map<number, Map<number, C[]>>();
  /** For each monomial, its index in the product being built; stale entries are told by looking there. */
  private places: Int32Array = new Int32Array(0);
  private monomials: number[] = [];
  private coefficients: C[] = [];

  constructor(kind: RingKind, side: Side, table: Monomials, arithmetic: Arithmetic<C>) {
    this.kind = kind;
    this.side = side;
    this.table = table;
    this.arithmetic = arithmetic;
    const variables = kind === "commutative" ? 0 : table.width / 2;
    for (let i = 0; i < variables; i++) {
      const exponents = new Int32Array(table.width);
      exponents[i] = 1;
      if (kind === "weyl") exponents[variables + i] = 1;
      this.steps.push(table.intern(exponents, 0));
    }
  }

  /** The same module with other coefficients. */
  over<D>(arithmetic: Arithmetic<D>): FreeModule<D> {
    return new FreeModule(this.kind, this.side, this.table, arithmetic);
  }

  /** The multiple of a vector that leads with `lead`, a multiple of its own leading monomial. */
  raise(vector: Vector<C>, lead: number): Vector<C> {
    if (lead === vector.monomials[0]) return vector;
    return this.multiply(vector, this.table.combine(lead, vector.monomials[0], -1));
  }

  multiply(vector: Vector<C>, multiplier: number): Vector<C> {
    const { table, steps } = this;
    table.meter.work(4 * vector.monomials.length);
    const facing = multiplier * table.stride + (this.side === "left" ? steps.length : 0);
    const active: number[] = [];
    for (let i = 0; i < steps.length; i++) if (table.exponents[facing + i] > 0) active.push(i);
    const monomials: number[] = [];
    for (let i = 0; i < vector.monomials.length; i++) {
      monomials.push(table.combine(multiplier, vector.monomials[i], 1));
    }
    if (active.length === 0) return { monomials, coefficients: vector.coefficients };

    if (this.places.length < table.capacity) this.places = widened(this.places, table.capacity);
    for (let i = 0; i < monomials.length; i++) this.places[monomials[i]] = i;
    const coefficients = vector.coefficients.slice();
    this.monomials = monomials;
    this.coefficients = coefficients;
    for (let i = 0; i < vector.monomials.length; i++) {
      const left = this.side === "left" ? multiplier : vector.monomials[i];
      const right = this.side === "left" ? vector.monomials[i] : multiplier;
      this.addLowerTerms(left, right, active, 0, monomials[i], vector.coefficients[i]);
    }
    return { monomials, coefficients };
  }

  /** Adds what commuting the variables `active[from…]` contributes below one term of left·right. */
  private addLowerTerms(
    left: number,
    right: number,
    active: readonly number[],
    from: number,
    monomial: number,
    coefficient: C,
  ): void {
    const { table, steps, arithmetic } = this;
    for (let a = from; a < active.length; a++) {
      const variable = active[a];
      const operatorPower = table.exponents[left * table.stride + steps.length + variable];
      const variablePower = table.exponents[right * table.stride + variable];
      if (operatorPower === 0 || variablePower === 0) continue;
      const factors = this.commutation(operatorPower, variablePower);
      table.meter.work(4 * factors.length);
      if (this.monomials.length > SMALL_PRODUCT) {
        table.meter.allow(arithmetic.size({ monomials: this.monomials, coefficients: this.coefficients }));
      }
      let lower = monomial;
      for (let k = 0; k < factors.length; k++) {
        lower = table.combine(lower, steps[variable], -1);
        const product = arithmetic.multiply(coefficient, factors[k]);
        this.addTerm(lower, product);
        if (a + 1 < active.length) this.addLowerTerms(left, right, active, a + 1, lower, product);
      }
    }
  }

  private addTerm(monomial: number, coefficient: C): void {
    if (monomial >= this.places.length) this.places = widened(this.places, this.table.capacity);
    const place = this.places[monomial];
    if (place < this.monomials.length && this.monomials[place] === monomial) {
      this.coefficients[place] = this.arithmetic.add(this.coefficients[place], coefficient);
    } else {
      this.places[monomial] = this.monomials.length;
      this.monomials.push(monomial);
      this.coefficients.push(coefficient);
    }
  }

  /** The factors for k = 1, 2, … in the commutation of an operator's b-th power past a variable's c-th. */
  private commutation(b: number, c: number): C[] {
    const known = this.factors.get(b)?.get(c);
    if (known) return known;
    const weyl = this.kind === "weyl";
    const count = weyl ? Math.min(b, c) : c;
    const length = (count * Math.log2(b * c + 1)) / 384;
    this.table.meter.hold(count * (1 + length));
    const factors: C[] = [];
    let factor = 1n;
    for (let k = 0; k < count; k++) {
      this.table.meter.work(1 + length);
      factor = (factor * BigInt(c - k) * BigInt(weyl ? b - k : b)) / BigInt(k + 1);
      factors.push(this.arithmetic.from(factor));
    }
    this.factors.set(b, (this.factors.get(b) ?? new Map()).set(c, factors));
    return factors;
  }
}
