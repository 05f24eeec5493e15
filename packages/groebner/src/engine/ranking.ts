// Every order used here is a matrix order with entries 0 and 1: a monomial maps to a list of natural
// numbers, its digits, and lists compare lexicographically. Degree reverse lex on e1 … en has the digits
// e1 + … + en, e1 + … + e(n−1), …, e1 (Robbiano, "Term orderings on the polynomial ring", 1985).

/** An order on the monomials of a free module. */
export interface Ranking {
  /** Generators in blocks, each under degree reverse lex; an earlier block decides first. */
  readonly blocks: readonly (readonly number[])[];
  readonly positionFirst: boolean;
  readonly rank: number;
  /** Components below this index outrank all others. */
  readonly eliminated: number;
}

const KEY_BITS = 52;

/** Writes the digits of monomials, and packs their leading digits into one sortable double. */
export class Digits {
  readonly count: number;
  private readonly ranking: Ranking;
  private readonly radices: Float64Array;

  constructor(ranking: Ranking) {
    const generators = ranking.blocks.flat().length;
    const positionBits = Math.ceil(Math.log2(Math.max(ranking.rank, 1)));
    const bits = Math.max(4, Math.floor((KEY_BITS - 1 - positionBits) / Math.max(generators, 1)));
    const widths = new Array<number>(generators).fill(bits);
    widths.splice(ranking.positionFirst ? 0 : generators, 0, positionBits);
    widths.unshift(1);
    let used = 0;
    this.radices = Float64Array.from(widths, (width) => {
      used += width;
      return used <= KEY_BITS ? 2 ** width : 1;
    });
    this.count = widths.length;
    this.ranking = ranking;
  }

  /** Returns a key such that a greater key means a greater monomial; equal keys decide nothing. */
  write(exponents: Int32Array, start: number, component: number, digits: Int32Array, offset: number): number {
    const { blocks, positionFirst, rank, eliminated } = this.ranking;
    let next = offset;
    digits[next++] = component < eliminated ? 1 : 0;
    if (positionFirst) digits[next++] = rank - 1 - component;
    for (let b = 0; b < blocks.length; b++) {
      const block = blocks[b];
      let sum = 0;
      for (let i = 0; i < block.length; i++) {
        sum += exponents[start + block[i]];
        digits[next + block.length - 1 - i] = sum;
      }
      next += block.length;
    }
    if (!positionFirst) digits[next] = rank - 1 - component;

    // A digit too large for its field fills that field and all after it.
    let key = 0;
    let exact = true;
    for (let i = 0; i < this.count; i++) {
      const radix = this.radices[i];
      const digit = digits[offset + i];
      if (digit >= radix) exact = false;
      key = key * radix + (exact ? digit : radix - 1);
    }
    return key;
  }
}
