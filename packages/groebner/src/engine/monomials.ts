// Each monomial of a free module is stored once, in flat arrays, and named by its index. The hash is linear
// in the exponents, so a product is found without being built. A mask rules out most failing divisibility
// tests, and a packed key decides most comparisons (Berthomieu, Eder and Safey El Din, "msolve", 2021).

import { BudgetExceededError, type Meter } from "../budget.js";
import { Digits, type Ranking } from "./ranking.js";

/** Sums of two exponents, and a shift on top, stay within 32 bits. */
const MAX_DEGREE = 2 ** 29;

export class Monomials {
  /** The number of generators of the ring. */
  readonly width: number;
  /** A monomial's exponents and then its component take this many entries of `exponents`. */
  readonly stride: number;
  readonly ranking: Ranking;
  meter: Meter;
  count = 0;
  capacity = 128;
  exponents: Int32Array;
  degrees: Int32Array = new Int32Array(this.capacity);
  keys: Float64Array = new Float64Array(this.capacity);
  private masks: Int32Array = new Int32Array(this.capacity);
  private hashes: Int32Array = new Int32Array(this.capacity);
  private digits: Int32Array;
  /** Open addressing; holds indices plus one. */
  private slots: Int32Array = new Int32Array(4 * this.capacity);
  private readonly order: Digits;
  private readonly salts: Int32Array;
  private readonly scratch: Int32Array;

  constructor(width: number, ranking: Ranking, meter: Meter) {
    this.width = width;
    this.stride = width + 1;
    this.ranking = ranking;
    this.meter = meter;
    this.order = new Digits(ranking);
    this.exponents = new Int32Array(this.capacity * this.stride);
    this.digits = new Int32Array(this.capacity * this.order.count);
    this.scratch = new Int32Array(this.stride);
    let state = 0x2545f491;
    this.salts = this.scratch.map(() => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return state | 1;
    });
  }

  /** Monomials of the ring itself, such as quotients, have component 0. */
  intern(exponents: ArrayLike<number>, component: number): number {
    for (let i = 0; i < this.width; i++) this.scratch[i] = Math.min(exponents[i], MAX_DEGREE + 1);
    this.scratch[this.width] = component;
    return this.internScratch();
  }

  exponentsOf(monomial: number): number[] {
    const exponents: number[] = [];
    for (let i = 0; i < this.width; i++) exponents.push(this.exponents[monomial * this.stride + i]);
    return exponents;
  }

  component(monomial: number): number {
    return this.exponents[monomial * this.stride + this.width];
  }

  /** The commutative product for sign 1, and the quotient a / b for sign −1. */
  combine(a: number, b: number, sign: 1 | -1): number {
    const { exponents, stride, slots, hashes } = this;
    const hash = (hashes[a] + sign * hashes[b]) | 0;
    const first = a * stride;
    const second = b * stride;
    for (let slot = this.home(hash); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const candidate = slots[slot] - 1;
      if (hashes[candidate] !== hash) continue;
      const start = candidate * stride;
      let i = 0;
      while (i < stride && exponents[start + i] === exponents[first + i] + sign * exponents[second + i]) i++;
      if (i === stride) return candidate;
    }
    for (let i = 0; i < stride; i++) this.scratch[i] = exponents[first + i] + sign * exponents[second + i];
    return this.insertScratch(hash);
  }

  /** Both must lie in one component. */
  lcm(a: number, b: number): number {
    const { exponents, stride } = this;
    for (let i = 0; i < stride; i++) {
      this.scratch[i] = Math.max(exponents[a * stride + i], exponents[b * stride + i]);
    }
    return this.internScratch();
  }

  /** Whether a divides b. Both must lie in one component. */
  divides(a: number, b: number): boolean {
    if ((this.masks[a] & ~this.masks[b]) !== 0) return false;
    const { exponents, stride, width } = this;
    for (let i = 0; i < width; i++) if (exponents[a * stride + i] > exponents[b * stride + i]) return false;
    return true;
  }

  /** Whether a divides the least common multiple of b and c. All must lie in one component. */
  dividesLcm(a: number, b: number, c: number): boolean {
    const { exponents, stride, width, masks } = this;
    if ((masks[a] & ~(masks[b] | masks[c])) !== 0) return false;
    for (let i = 0; i < width; i++) {
      const exponent = exponents[a * stride + i];
      if (exponent > exponents[b * stride + i] && exponent > exponents[c * stride + i]) return false;
    }
    return true;
  }

  compare(a: number, b: number): number {
    const keys = this.keys;
    if (keys[a] !== keys[b]) return keys[a] > keys[b] ? 1 : -1;
    if (a === b) return 0;
    const count = this.order.count;
    let i = 0;
    while (this.digits[a * count + i] === this.digits[b * count + i]) i++;
    return this.digits[a * count + i] - this.digits[b * count + i];
  }

  /** The digits of a minus those of b. Such ratios compare lexicographically. */
  ratio(a: number, b: number): number[] {
    const count = this.order.count;
    const ratio: number[] = [];
    for (let i = 0; i < count; i++) ratio.push(this.digits[a * count + i] - this.digits[b * count + i]);
    return ratio;
  }

  /** Whether `ratio` is less than the ratio of a to b. */
  isBelowRatio(ratio: readonly number[], a: number, b: number): boolean {
    const count = this.order.count;
    for (let i = 0; i < count; i++) {
      const digit = this.digits[a * count + i] - this.digits[b * count + i];
      if (ratio[i] !== digit) return ratio[i] < digit;
    }
    return false;
  }

  private home(hash: number): number {
    return (hash ^ (hash >>> 15)) & (this.slots.length - 1);
  }

  private internScratch(): number {
    const { exponents, stride, slots, scratch } = this;
    let hash = 0;
    for (let i = 0; i < stride; i++) hash = (hash + Math.imul(scratch[i], this.salts[i])) | 0;
    for (let slot = this.home(hash); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const start = (slots[slot] - 1) * stride;
      let i = 0;
      while (i < stride && exponents[start + i] === scratch[i]) i++;
      if (i === stride) return slots[slot] - 1;
    }
    return this.insertScratch(hash);
  }

  private insertScratch(hash: number): number {
    if (this.count === this.capacity) this.grow();
    const { scratch, width, stride, exponents } = this;
    const monomial = this.count;
    const bitsEach = Math.max(1, Math.min(8, Math.floor(32 / width)));
    let degree = 0;
    let mask = 0;
    for (let i = 0; i < width; i++) {
      degree += scratch[i];
      mask |= ((1 << Math.min(scratch[i], bitsEach)) - 1) << (i * bitsEach);
    }
    if (degree > MAX_DEGREE) {
      throw new BudgetExceededError(
        "size",
        `A monomial's degree passed the limit of ${MAX_DEGREE}. Use lower exponents, or another term order.`,
      );
    }
    for (let i = 0; i < stride; i++) exponents[monomial * stride + i] = scratch[i];
    this.degrees[monomial] = degree;
    this.masks[monomial] = mask;
    this.hashes[monomial] = hash;
    this.keys[monomial] = this.order.write(
      scratch,
      0,
      scratch[width],
      this.digits,
      monomial * this.order.count,
    );
    this.place(monomial);
    return this.count++;
  }

  private place(monomial: number): void {
    let slot = this.home(this.hashes[monomial]);
    while (this.slots[slot] !== 0) slot = (slot + 1) & (this.slots.length - 1);
    this.slots[slot] = monomial + 1;
  }

  private grow(): void {
    // A term costs about 48 bytes; this counts the arrays here and those that others index by monomial.
    this.meter.hold((this.capacity * (8 * this.stride + 80)) / 48);
    this.capacity *= 2;
    this.exponents = widened(this.exponents, this.capacity * this.stride);
    this.digits = widened(this.digits, this.capacity * this.order.count);
    this.degrees = widened(this.degrees, this.capacity);
    this.masks = widened(this.masks, this.capacity);
    this.hashes = widened(this.hashes, this.capacity);
    this.keys = widened(this.keys, this.capacity);
    this.slots = new Int32Array(4 * this.capacity);
    for (let monomial = 0; monomial < this.count; monomial++) this.place(monomial);
  }
}

/** A longer copy, padded with zeros. */
export function widened<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array);
  return copy;
}
