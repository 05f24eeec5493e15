// Arithmetic modulo a prime that records itself, so that other primes repeat the sums without any search for
// pairs, divisors or monomials (Traverso, "Gröbner trace algorithms", 1988). A coefficient is the index of a
// register, and each register is written once in a run.

import type { Arithmetic, ReducerOf, Remainder, Vector } from "../engine/arithmetic.js";
import { MonomialHeap } from "../engine/heap.js";
import { type Monomials, widened } from "../engine/monomials.js";
import type { PrimeField } from "./field.js";

/** A pending sum is reduced only once it passes this. */
const OVERFULL = 2 ** 52;
// Sizes in memory, where an exact term counts as 1.
const REGISTER_SIZE = 1 / 4;
const TERM_SIZE = 1 / 3;
const ROW_SIZE = 12;

/** A vector laid out for the inner loop. Most serve many reductions, so their residues are fetched once a prime. */
interface Row {
  readonly monomials: Int32Array;
  readonly registers: Int32Array;
  readonly residues: Int32Array;
  prime: number;
}

/** Writes `count` registers from `start` on. All others hold a sum or a product of two earlier ones. */
type Step = { readonly start: number; readonly count: number } & (
  | { readonly kind: "constant"; readonly integer: bigint }
  | { readonly kind: "normalize"; readonly registers: readonly number[] }
  | {
      readonly kind: "reduce";
      readonly row: Row;
      readonly reducers: readonly Row[];
      readonly kept: readonly number[];
      readonly vanished: readonly number[];
    }
);

/** A replay fails if its own prime divides a leading coefficient, or the recording's divided any other. */
export type Replay = "repeated" | "unlucky-replay" | "unlucky-recording";

export class Tape implements Arithmetic<number> {
  private values: Int32Array = new Int32Array(0);
  private field: PrimeField;
  private readonly table: Monomials;
  private readonly heap: MonomialHeap;
  private readonly steps: Step[] = [];
  /** Two for each register. The second is complemented for a sum. */
  private operands: Int32Array = new Int32Array(0);
  private count = 0;
  private readonly one: number;
  private readonly rows = new WeakMap<Vector<number>, Row>();
  private pending: Float64Array = new Float64Array(0);
  private queued: Uint8Array = new Uint8Array(0);

  constructor(table: Monomials, field: PrimeField) {
    this.table = table;
    this.field = field;
    this.heap = new MonomialHeap(table);
    this.one = this.from(1n);
  }

  from(integer: bigint): number {
    const start = this.allocate(1);
    this.record({ kind: "constant", start, count: 1, integer });
    return start;
  }

  add(a: number, b: number): number {
    return this.operate(a, ~b, this.values[a] + this.values[b]);
  }

  multiply(a: number, b: number): number {
    return this.operate(a, b, this.values[a] * this.values[b]);
  }

  normalize({ monomials, coefficients }: Vector<number>): Vector<number> {
    const count = coefficients.length;
    const start = this.allocate(count);
    this.record({ kind: "normalize", start, count, registers: coefficients });
    return { monomials, coefficients: registersFrom(start, count) };
  }

  reduce(vector: Vector<number>, reducerOf: ReducerOf<number>): Remainder<number> {
    const reducers: Row[] = [];
    const kept: number[] = [];
    const vanished: number[] = [];
    const residues: number[] = [];
    const row = this.include(vector, 0, 1);
    while (this.heap.size > 0) {
      const monomial = this.heap.pop();
      this.queued[monomial] = 0;
      const residue = this.take(monomial);
      const reducer = residue === 0 ? undefined : reducerOf(monomial);
      if (reducer !== undefined) {
        reducers.push(this.include(reducer, 1, -residue));
      } else if (residue === 0) {
        vanished.push(monomial);
      } else {
        kept.push(monomial);
        residues.push(residue);
      }
    }
    const count = kept.length;
    const start = this.allocate(count);
    this.values.set(residues, start);
    this.table.meter.hold((reducers.length + vanished.length + 2 * count) * TERM_SIZE);
    this.steps.push({ kind: "reduce", start, count, row, reducers, kept, vanished });
    return { monomials: kept, coefficients: registersFrom(start, count), scale: this.one };
  }

  size(vector: Vector<number>): number {
    return vector.monomials.length * TERM_SIZE;
  }

  /** The residues in these registers after the latest run. */
  read(registers: readonly number[]): Int32Array {
    const residues = new Int32Array(registers.length);
    for (let i = 0; i < registers.length; i++) residues[i] = this.values[registers[i]];
    return residues;
  }

  /** Runs all that was recorded modulo another prime. */
  replay(field: PrimeField): Replay {
    this.field = field;
    let next = 0;
    for (const step of this.steps) {
      this.evaluate(next, step.start);
      const outcome = this.run(step);
      if (outcome !== "repeated") return outcome;
      next = step.start + step.count;
    }
    return "repeated";
  }

  private record(step: Step): void {
    this.steps.push(step);
    this.run(step);
  }

  private run(step: Step): Replay {
    const { values, field } = this;
    const { start, count } = step;
    this.table.meter.work(count);
    if (step.kind === "constant") {
      values[start] = field.from(step.integer);
    } else if (step.kind === "normalize") {
      const inverse = field.invert(values[step.registers[0]]);
      if (inverse === 0) return "unlucky-replay";
      for (let i = 0; i < count; i++) values[start + i] = field.reduce(inverse * values[step.registers[i]]);
    } else {
      this.accumulate(step.row, 0, 1);
      for (const reducer of step.reducers) this.accumulate(reducer, 1, -this.take(reducer.monomials[0]));
      for (let i = 0; i < count; i++) values[start + i] = this.take(step.kept[i]);
      for (const monomial of step.vanished) if (this.take(monomial) !== 0) return "unlucky-recording";
    }
    return "repeated";
  }

  private evaluate(from: number, to: number): void {
    const { values, operands, field } = this;
    for (let register = from; register < to; register++) {
      const first = values[operands[2 * register]];
      const second = operands[2 * register + 1];
      values[register] = field.reduce(second < 0 ? first + values[~second] : first * values[second]);
    }
  }

  private operate(first: number, second: number, value: number): number {
    const register = this.allocate(1);
    this.operands[2 * register] = first;
    this.operands[2 * register + 1] = second;
    this.values[register] = this.field.reduce(value);
    return register;
  }

  private allocate(count: number): number {
    const start = this.count;
    this.count += count;
    if (this.count > this.values.length) {
      const capacity = Math.ceil(1.5 * this.count);
      this.table.meter.hold((capacity - this.values.length) * REGISTER_SIZE);
      this.values = widened(this.values, capacity);
      this.operands = widened(this.operands, 2 * capacity);
    }
    return start;
  }

  /** Adds a multiple of the terms from index `from` on to the pending sum, and queues their monomials. */
  private include(vector: Vector<number>, from: number, factor: number): Row {
    if (this.pending.length < this.table.capacity) {
      this.pending = widened(this.pending, this.table.capacity);
      this.queued = widened(this.queued, this.table.capacity);
    }
    const { heap, queued } = this;
    const row = this.rows.get(vector) ?? this.layOut(vector);
    const { monomials } = row;
    for (let i = from; i < monomials.length; i++) {
      if (queued[monomials[i]] === 1) continue;
      queued[monomials[i]] = 1;
      heap.push(monomials[i]);
    }
    this.accumulate(row, from, factor);
    return row;
  }

  private layOut(vector: Vector<number>): Row {
    this.table.meter.hold(ROW_SIZE + this.size(vector));
    const row = {
      monomials: new Int32Array(vector.monomials),
      registers: new Int32Array(vector.coefficients),
      residues: new Int32Array(vector.monomials.length),
      prime: 0,
    };
    this.rows.set(vector, row);
    return row;
  }

  private accumulate(row: Row, from: number, factor: number): void {
    const { pending, values, field } = this;
    const { monomials, registers, residues } = row;
    this.table.meter.work(1 + (monomials.length >> 3));
    if (row.prime !== field.prime) {
      row.prime = field.prime;
      for (let i = 0; i < registers.length; i++) residues[i] = values[registers[i]];
    }
    addMultiple(pending, monomials, residues, from, factor, field);
  }

  private take(monomial: number): number {
    const residue = this.field.reduce(this.pending[monomial]);
    this.pending[monomial] = 0;
    return residue;
  }
}

function registersFrom(start: number, count: number): number[] {
  const registers: number[] = [];
  for (let i = 0; i < count; i++) registers.push(start + i);
  return registers;
}

function addMultiple(
  sums: Float64Array,
  places: Int32Array,
  residues: Int32Array,
  from: number,
  factor: number,
  field: PrimeField,
): void {
  for (let i = from; i < places.length; i++) {
    const sum = sums[places[i]] + factor * residues[i];
    sums[places[i]] = Math.abs(sum) < OVERFULL ? sum : field.reduce(sum);
  }
}
