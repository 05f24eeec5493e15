// Critical pairs under the criteria of Gebauer and Möller ("On an installation of Buchberger's algorithm",
// 1988), ordered by sugar (Giovini et al., "One sugar cube, please", 1991). The chain criterion holds in all
// our rings. The product criterion needs commuting polynomials: x and Dx are coprime, yet generate 1.

import type { Monomials } from "./monomials.js";
import type { Element } from "./reducers.js";

export interface Pair<C> {
  readonly older: Element<C>;
  readonly newer: Element<C>;
  readonly lcm: number;
  readonly sugar: number;
}

export class Pairs<C> {
  /** For each component, the elements whose leading monomial no other divides. */
  private readonly minimal: Element<C>[][];
  private readonly table: Monomials;
  private readonly productCriterion: boolean;
  /** Sorted with the next pair last. */
  private queue: Pair<C>[] = [];

  constructor(table: Monomials, productCriterion: boolean) {
    this.table = table;
    this.productCriterion = productCriterion;
    this.minimal = Array.from({ length: table.ranking.rank }, () => []);
  }

  get size(): number {
    return this.queue.length;
  }

  get elements(): Element<C>[] {
    return this.minimal.flat();
  }

  peek(): Pair<C> | undefined {
    return this.queue.at(-1);
  }

  pop(): void {
    this.queue.pop();
  }

  /** Takes in an element whose leading monomial no earlier one divides. */
  add(newer: Element<C>): void {
    const table = this.table;
    const lead = newer.lead;
    const component = table.component(lead);
    const partners = this.minimal[component];
    table.meter.work(this.queue.length + 8 * partners.length);
    table.meter.allow(2 * this.queue.length);

    const survivors = this.queue.filter(
      (pair) =>
        table.component(pair.lcm) !== component ||
        !table.divides(lead, pair.lcm) ||
        table.lcm(pair.older.lead, lead) === pair.lcm ||
        table.lcm(pair.newer.lead, lead) === pair.lcm,
    );
    const candidates = partners.map((older) => {
      const lcm = table.lcm(older.lead, lead);
      return { older, newer, lcm, sugar: table.degrees[lcm] + Math.max(older.excess, newer.excess) };
    });
    candidates.sort(
      (a, b) =>
        table.degrees[a.lcm] - table.degrees[b.lcm] ||
        Number(this.isTrivial(b)) - Number(this.isTrivial(a)) ||
        a.sugar - b.sugar,
    );
    const needed: Pair<C>[] = [];
    for (const pair of candidates) {
      if (!needed.some((other) => table.divides(other.lcm, pair.lcm))) needed.push(pair);
    }
    for (const pair of needed) if (!this.isTrivial(pair)) survivors.push(pair);
    this.queue = survivors.sort((a, b) => b.sugar - a.sugar || table.compare(b.lcm, a.lcm));
    this.minimal[component] = [...partners.filter((older) => !table.divides(lead, older.lead)), newer];
  }

  private isTrivial({ older, newer, lcm }: Pair<C>): boolean {
    const degrees = this.table.degrees;
    return this.productCriterion && degrees[lcm] === degrees[older.lead] + degrees[newer.lead];
  }
}
