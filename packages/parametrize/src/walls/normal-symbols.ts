/** Passes between the ring of the inputs and that of the conditions, which also has the normal's components. */
import { type Polynomial, type Ring, type Term, weylAlgebra } from "@weylgp/algebra";
import { type Box, fromRational, type Orders, product, type Smooth, sum } from "@weylgp/smooth";
import { coefficientsOf, memoize } from "@weylgp/smooth/internal";
import { monomial } from "../polynomials.js";
import { substitute, variablesIn } from "../smooth/calculus.js";
import { add, formulaOf, type SmoothFormula, termOf, total } from "../smooth/formula.js";
import { toSmooth } from "../smooth/numeric.js";
import type { WallCondition } from "./wall.js";

/** The normal along x is n_x, with more underscores if that name is taken. */
export function conditionRing(ring: Ring, isTaken: (name: string) => boolean): Ring {
  for (let stem = "n_"; ; stem += "_") {
    const names = ring.variables.map((name) => stem + name);
    if (!names.some((name) => isTaken(name) || isTaken(`D${name}`)))
      return weylAlgebra([...ring.variables, ...names]);
  }
}

export function withNormal(p: Polynomial, wide: Ring): Polynomial {
  const none = p.ring.variables.map(() => 0);
  return wide.fromTerms(
    p.terms.map(({ coefficient, exponents }) => ({
      coefficient,
      exponents: [...exponents.slice(0, none.length), ...none, ...exponents.slice(none.length), ...none],
    })),
  );
}

/** p as Σ n^powers·part, with the parts in the ring of the inputs. */
export function splitByNormal(p: Polynomial, ring: Ring): { powers: Orders; part: Polynomial }[] {
  const count = ring.variables.length;
  const groups: { powers: Orders; terms: Term[] }[] = [];
  const group = memoize((powers) => groups[groups.push({ powers, terms: [] }) - 1]);
  for (const { coefficient, exponents } of p.terms) {
    const own = [...exponents.slice(0, count), ...exponents.slice(2 * count, 3 * count)];
    group(exponents.slice(count, 2 * count)).terms.push({ coefficient, exponents: own });
  }
  return groups.map(({ powers, terms }) => ({ powers, part: ring.fromTerms(terms) }));
}

/** A formula of the inputs, in the ring of the conditions or back from there. */
export function movedTo(f: SmoothFormula, ring: Ring): SmoothFormula {
  return substitute(
    f,
    f.ring.variables.map((name) =>
      formulaOf(ring.variables.includes(name) ? ring.generator(name) : ring.zero),
    ),
  );
}

/** f as Σ n^powers·factor, with the factors in the ring of the inputs; undefined if it is no polynomial in n. */
export function splitFormula(
  f: SmoothFormula,
  ring: Ring,
): { powers: Orders; factor: SmoothFormula }[] | undefined {
  const groups: { powers: Orders; parts: SmoothFormula[] }[] = [];
  const group = memoize((powers) => groups[groups.push({ powers, parts: [] }) - 1]);
  for (const { coefficient, factors } of f.terms) {
    const rest = termOf({ ...coefficient, numerator: f.ring.one }, factors);
    if (variablesIn(rest).some((axis) => axis >= ring.variables.length)) return undefined;
    for (const { powers, part } of splitByNormal(coefficient.numerator, ring))
      group(powers).parts.push(
        movedTo(termOf({ ...coefficient, numerator: withNormal(part, f.ring) }, factors), ring),
      );
  }
  return groups.map(({ powers, parts }) => ({ powers, factor: total(ring, parts) }));
}

export function normalMonomial(wide: Ring, powers: Orders): Polynomial {
  return monomial(wide, [...new Array<number>(wide.variables.length / 2).fill(0), ...powers]);
}

/** Whole powers as products, whose derivatives are finite where a factor is zero. */
export function powerProduct(factors: readonly Smooth[], powers: Orders): Smooth {
  return product(...factors.flatMap((factor, k) => new Array<Smooth>(powers[k] ?? 0).fill(factor)));
}

/** A function of the point and the normal, along a field of normals. */
export function atNormal(f: Polynomial, normal: readonly Smooth[], ring: Ring, box?: Box): Smooth {
  return sum(
    ...splitByNormal(f, ring).map(({ powers, part }) =>
      product(fromRational(part, box), powerProduct(normal, powers)),
    ),
  );
}

/** The same for an operator: the coefficient of each derivative by the inputs. */
export function operatorAtNormal(
  operator: Polynomial,
  normal: readonly Smooth[],
  ring: Ring,
  box?: Box,
): { orders: Orders; coefficient: Smooth }[] {
  return coefficientsOf(operator).map(({ orders, coefficient }) => ({
    orders: orders.slice(0, ring.variables.length),
    coefficient: atNormal(coefficient.numerator, normal, ring, box),
  }));
}

/** Σ coefficient·∂^orders (output) = value, with functions of the inputs followed by the outward unit normal. */
export interface SmoothCondition {
  readonly terms: readonly {
    readonly output: number;
    readonly orders: Orders;
    readonly coefficient: Smooth;
  }[];
  readonly value: Smooth;
}

export function offsetOf({ offset, smoothOffset }: WallCondition): SmoothFormula {
  return smoothOffset ? add(formulaOf(offset), smoothOffset) : formulaOf(offset);
}

export function smoothCondition(condition: WallCondition): SmoothCondition {
  const { row } = condition;
  const { variables } = row[0].ring;
  return {
    terms: row.flatMap((operator, output) =>
      coefficientsOf(operator).map(({ orders, coefficient }) => ({
        output,
        orders: orders.slice(0, variables.length / 2),
        coefficient: fromRational(coefficient),
      })),
    ),
    value: product(-1, toSmooth(offsetOf(condition))),
  };
}
