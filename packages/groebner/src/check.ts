// Buchberger's criterion by the book: every pair, no shortcut, and only the ring's own arithmetic. It shares
// nothing with the engine, so it can vouch for the engine's results.

import { type Matrix, type ModuleTerm, moduleComparator } from "@weylgp/algebra";
import { type Rational, rational } from "@weylgp/rational";
import { Meter } from "./budget.js";
import { type Line, linesOf } from "./convert.js";
import { type BasisOptions, orderOf, sideOf } from "./options.js";

interface Led {
  readonly line: Line;
  readonly lead: ModuleTerm & { readonly coefficient: Rational };
}

/**
 * Whether the rows, or the columns on the right side, are a Gröbner basis of the module that they span.
 * @throws BudgetExceededError, InputError
 */
export function isGroebnerBasis(matrix: Matrix, options: BasisOptions = {}): boolean {
  const { ring } = matrix;
  const side = sideOf(options);
  const compare = moduleComparator(ring, orderOf(ring, options));
  const meter = new Meter(options);

  const withLead = (line: Line): Led | undefined => {
    const terms = line.flatMap((entry, position) => entry.terms.map((term) => ({ ...term, position })));
    meter.allow(terms.length);
    meter.work(100 * terms.length);
    return terms.length === 0
      ? undefined
      : { line, lead: terms.reduce((a, b) => (compare(a, b) > 0 ? a : b)) };
  };
  const multiple = ({ line, lead }: Led, exponents: readonly number[], coefficient: Rational): Line => {
    const factor = ring.fromTerms([
      {
        coefficient: coefficient.div(lead.coefficient),
        exponents: exponents.map((e, i) => e - lead.exponents[i]),
      },
    ]);
    return line.map((entry) => (side === "left" ? ring.mul(factor, entry) : ring.mul(entry, factor)));
  };
  const difference = (a: Line, b: Line) => withLead(a.map((entry, i) => ring.sub(entry, b[i])));

  const basis = linesOf(matrix, side).flatMap((line) => withLead(line) ?? []);
  const reducesToZero = (start: Led | undefined): boolean => {
    for (let rest = start; rest !== undefined; ) {
      const { position, exponents, coefficient } = rest.lead;
      const divisor = basis.find(
        ({ lead }) => lead.position === position && lead.exponents.every((e, i) => e <= exponents[i]),
      );
      if (divisor === undefined) return false;
      rest = difference(rest.line, multiple(divisor, exponents, coefficient));
    }
    return true;
  };
  const one = rational(1n);
  return basis.every((a, index) =>
    basis.slice(0, index).every((b) => {
      if (a.lead.position !== b.lead.position) return true;
      const lcm = a.lead.exponents.map((e, i) => Math.max(e, b.lead.exponents[i]));
      return reducesToZero(difference(multiple(a, lcm, one), multiple(b, lcm, one)));
    }),
  );
}
