import type { Monomials } from "./monomials.js";

/** A binary heap of monomials with the greatest on top, or the least for direction −1. */
export class MonomialHeap {
  /** The first `size` entries are live. */
  readonly items: number[] = [];
  size = 0;
  private readonly monomials: Monomials;
  private readonly direction: 1 | -1;

  constructor(monomials: Monomials, direction: 1 | -1 = 1) {
    this.direction = direction;
    this.monomials = monomials;
  }

  push(monomial: number): void {
    const { items, monomials, direction } = this;
    let index = this.size++;
    if (index === items.length) items.push(monomial);
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (direction * monomials.compare(items[parent], monomial) > 0) break;
      items[index] = items[parent];
      index = parent;
    }
    items[index] = monomial;
  }

  pop(): number {
    const { items, monomials, direction } = this;
    const top = items[0];
    const size = --this.size;
    const last = items[size];
    let index = 0;
    for (let child = 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && direction * monomials.compare(items[child + 1], items[child]) > 0) child++;
      if (direction * monomials.compare(last, items[child]) > 0) break;
      items[index] = items[child];
      index = child;
    }
    items[index] = last;
    return top;
  }
}
