// For each monomial met, the chosen divisor and its multiple are remembered. As in the symbolic
// preprocessing of F4 (Faugère, 1999), many reductions then share one search and one product, which in a
// Weyl algebra costs several times more than the subtraction that follows.

import type { Remainder, Vector } from "./arithmetic.js";
import type { FreeModule } from "./module.js";

/** An element of a basis. Its vector may be replaced by one with the same leading monomial. */
export interface Element<C> {
  vector: Vector<C>;
  readonly lead: number;
  /** How far the element's sugar lies above the degree of its leading monomial. */
  readonly excess: number;
}

interface Choice<C, E> {
  /** How many elements of the monomial's component have been tried. */
  tried: number;
  element: E | undefined;
  source: Vector<C> | undefined;
  multiple: Vector<C> | undefined;
}

/** The part of the size budget that remembered multiples may take on top of it. */
const CACHE_SHARE = 0.5;

export class Reducers<C, E extends Element<C> = Element<C>> {
  readonly module: FreeModule<C>;
  private readonly prefer: (candidate: E, current: E) => boolean;
  private readonly byComponent: E[][];
  private readonly choices: (Choice<C, E> | undefined)[] = [];
  private cached = 0;

  constructor(module: FreeModule<C>, prefer: (candidate: E, current: E) => boolean = isCheaper) {
    this.module = module;
    this.prefer = prefer;
    this.byComponent = Array.from({ length: module.table.ranking.rank }, () => []);
  }

  add(element: E): void {
    this.byComponent[this.module.table.component(element.lead)].push(element);
  }

  /** The preferred element whose leading monomial divides this one. */
  divisor(monomial: number): E | undefined {
    const { choices } = this;
    const table = this.module.table;
    while (choices.length <= monomial) choices.push(undefined);
    let choice = choices[monomial];
    if (choice === undefined) {
      choice = { tried: 0, element: undefined, source: undefined, multiple: undefined };
      choices[monomial] = choice;
    }
    const elements = this.byComponent[table.component(monomial)];
    for (; choice.tried < elements.length; choice.tried++) {
      const element = elements[choice.tried];
      if (!table.divides(element.lead, monomial)) continue;
      if (choice.element === undefined || this.prefer(element, choice.element)) choice.element = element;
    }
    return choice.element;
  }

  /** The multiple that leads with `monomial`, of the element that `divisor` has just returned for it. */
  multiple(element: E, monomial: number): Vector<C> {
    const choice = this.choices[monomial] as Choice<C, E>;
    if (choice.source === element.vector) return choice.multiple as Vector<C>;
    const multiple = this.module.raise(element.vector, monomial);
    if (choice.multiple) this.cached -= this.module.arithmetic.size(choice.multiple);
    this.cached += this.module.arithmetic.size(multiple);
    if (this.cached > CACHE_SHARE * this.module.table.meter.terms) this.forgetMultiples();
    choice.source = element.vector;
    choice.multiple = multiple;
    return multiple;
  }

  /** The normal form, leaving the monomial `kept` alone. */
  reduce(vector: Vector<C>, kept = -1): Remainder<C> {
    return this.module.arithmetic.reduce(vector, (monomial) => {
      const element = monomial === kept ? undefined : this.divisor(monomial);
      return element && this.multiple(element, monomial);
    });
  }

  /** Reduces all but the leading term of each element, from the least up so that each helps the next. */
  reduceTails(elements: readonly E[]): void {
    const { table, arithmetic } = this.module;
    for (const element of elements.toSorted((a, b) => table.compare(a.lead, b.lead))) {
      const { vector, lead } = element;
      table.meter.work(vector.monomials.length);
      if (!vector.monomials.some((monomial) => monomial !== lead && this.divisor(monomial))) continue;
      element.vector = arithmetic.normalize(this.reduce(vector, lead));
      table.meter.hold(arithmetic.size(element.vector) - arithmetic.size(vector));
    }
  }

  private forgetMultiples(): void {
    this.cached = 0;
    for (const choice of this.choices) {
      if (choice === undefined) continue;
      choice.source = undefined;
      choice.multiple = undefined;
    }
  }
}

function isCheaper<C>(candidate: Element<C>, current: Element<C>): boolean {
  if (candidate.excess !== current.excess) return candidate.excess < current.excess;
  return candidate.vector.monomials.length <= current.vector.monomials.length;
}

/** Reducers for normalized vectors that are known to be a Gröbner basis. */
export function reducersOf<C>(module: FreeModule<C>, basis: readonly Vector<C>[]): Reducers<C> {
  const reducers = new Reducers(module);
  for (const vector of basis) reducers.add({ vector, lead: vector.monomials[0], excess: 0 });
  return reducers;
}
