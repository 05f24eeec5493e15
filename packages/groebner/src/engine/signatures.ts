// The kernel of a map from a free module to a quotient of one, by signatures (Gao, Volny and Wang, "A new
// framework for computing Gröbner bases", 2016; for solvable algebras Sun, Wang, Ma and Zhang, 2012).
//
// A vector holds an image in the eliminated components and a preimage in the others. Its signature is the
// leading monomial of the preimage. Signatures are visited from the least up, and reducers must have a lesser
// one. So every reduction to zero yields a new element of the kernel's reduced Gröbner basis, and none is
// wasted. Elimination by Buchberger's algorithm takes several times longer and swells the coefficients.

import type { Vector } from "./arithmetic.js";
import { MonomialHeap } from "./heap.js";
import type { FreeModule } from "./module.js";
import { type Element, Reducers } from "./reducers.js";

/** The ratio of a relation or kernel element is empty: it is below all others, and may always reduce. */
interface Signed<C> extends Element<C> {
  readonly signature: number;
  /** Of the signature to the leading monomial. All multiples share it. */
  readonly ratio: readonly number[];
}

function compareRatios(a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}

export class SignatureBasis<C> {
  /** The reduced Gröbner basis of the kernel as far as it is known, from the least element up. */
  readonly kernel: Vector<C>[] = [];
  /** In the end, a Gröbner basis of all pairs of an image and its preimage. */
  readonly reducers: Reducers<C, Signed<C>>;
  private readonly module: FreeModule<C>;
  /** Image components list the elements that lead there, and the others those with a signature there. */
  private readonly elements: Signed<C>[][];
  private readonly generators = new Map<number, Vector<C>>();
  private readonly queue: MonomialHeap;
  private readonly queued = new Set<number>();

  /**
   * Each generator is sorted, and ends in the unit vector whose image it holds.
   * The relations are a normalized Gröbner basis of what counts as zero among images.
   */
  constructor(module: FreeModule<C>, generators: readonly Vector<C>[], relations: readonly Vector<C>[]) {
    const table = module.table;
    this.module = module;
    this.reducers = new Reducers(module, (a, b) => compareRatios(a.ratio, b.ratio) < 0);
    this.elements = Array.from({ length: table.ranking.rank }, () => []);
    this.queue = new MonomialHeap(table, -1);
    for (const vector of relations) {
      const relation = { vector, lead: vector.monomials[0], excess: 0, signature: -1, ratio: [] };
      this.reducers.add(relation);
      this.elements[table.component(relation.lead)].push(relation);
    }
    for (const vector of generators) {
      const unit = vector.monomials[vector.monomials.length - 1];
      this.generators.set(unit, vector);
      this.enqueue(unit);
    }
  }

  complete(): this {
    while (this.queue.size > 0) this.visit(this.queue.pop());
    return this;
  }

  private visit(signature: number): void {
    const { reducers } = this;
    const { table, arithmetic } = this.module;
    const vector = this.generators.get(signature) ?? this.reducibleMultiple(signature);
    if (vector === undefined) return;
    table.meter.status.pairs = this.queue.size;
    table.meter.status.degree = table.degrees[signature];
    const remainder = arithmetic.reduce(vector, (monomial) => {
      const element = this.reducerBelow(signature, monomial);
      return element && reducers.multiple(element, monomial);
    });
    this.insert(arithmetic.normalize(remainder), signature);
  }

  /** The multiple with this signature and the least leading monomial, unless it can bring nothing new. */
  private reducibleMultiple(signature: number): Vector<C> | undefined {
    const table = this.module.table;
    if (this.reducers.divisor(signature)) return undefined;
    const candidates = this.elements[table.component(signature)];
    table.meter.work(candidates.length);
    let best = candidates[0];
    for (const element of candidates) {
      if (table.divides(element.signature, signature) && compareRatios(element.ratio, best.ratio) > 0) {
        best = element;
      }
    }
    const multiplier = table.combine(signature, best.signature, -1);
    if (!this.reducerBelow(signature, table.combine(multiplier, best.lead, 1))) return undefined;
    return this.module.multiply(best.vector, multiplier);
  }

  private reducerBelow(signature: number, monomial: number): Signed<C> | undefined {
    const element = this.reducers.divisor(monomial);
    if (element === undefined || element.ratio.length === 0) return element;
    return this.module.table.isBelowRatio(element.ratio, signature, monomial) ? element : undefined;
  }

  private insert(vector: Vector<C>, signature: number): void {
    const { table, arithmetic } = this.module;
    const lead = vector.monomials[0];
    table.meter.hold(arithmetic.size(vector));
    table.meter.status.basis++;
    const element = {
      vector,
      lead,
      excess: 0,
      signature,
      ratio: lead === signature ? [] : table.ratio(signature, lead),
    };
    this.reducers.add(element);
    if (lead === signature) {
      this.kernel.push(vector);
      return;
    }
    const partners = this.elements[table.component(lead)];
    table.meter.work(8 * partners.length);
    for (const partner of partners) {
      const comparison = compareRatios(element.ratio, partner.ratio);
      if (comparison === 0) continue;
      const greater = comparison > 0 ? element : partner;
      const multiplier = table.combine(table.lcm(lead, partner.lead), greater.lead, -1);
      this.enqueue(table.combine(multiplier, greater.signature, 1));
    }
    partners.push(element);
    this.elements[table.component(signature)].push(element);
  }

  private enqueue(signature: number): void {
    if (this.queued.has(signature)) return;
    this.queued.add(signature);
    this.queue.push(signature);
  }
}
