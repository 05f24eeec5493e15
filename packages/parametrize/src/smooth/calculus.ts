// Derivatives of formulas, substitution into them, and a test for zero that is sound but not complete: no complete
// one exists (Richardson 1968).
import {
  differentiate,
  type Polynomial,
  type RationalFunction,
  type RationalOperator,
  type Ring,
} from "@weylgp/algebra";
import { rational } from "@weylgp/rational";
import { ONE, variablesOf, whole } from "../polynomials.js";
import {
  type Atom,
  type AtomPower,
  add,
  call,
  collect,
  divide,
  formulaOf,
  multiply,
  numberIn,
  pi,
  raise,
  type SmoothFormula,
  scale,
  subtract,
  termOf,
  total,
} from "./formula.js";

function slopeOf(atom: Atom & { of: SmoothFormula }): SmoothFormula {
  const { kind, of } = atom;
  if (kind === "sin") return call("cos", of);
  if (kind === "cos") return scale(call("sin", of), -1);
  if (kind === "exp") return call("exp", of);
  if (kind === "log") return raise(of, ONE.neg());
  const one = numberIn(of.ring, 1);
  return kind === "base" ? one : subtract(one, raise(call("tanh", of), rational(2)));
}

/** The derivative by the variable with this index. */
export function partial({ ring, terms }: SmoothFormula, axis: number): SmoothFormula {
  const parts = terms.flatMap(({ coefficient, factors }) => [
    termOf(differentiate(coefficient, axis), factors),
    ...factors.flatMap(({ atom, power }) => {
      if (atom.kind === "pi") return [];
      const inner = partial(atom.of, axis);
      if (inner.terms.length === 0) return [];
      const lowered = collect(coefficient, [...factors, { atom, power: ONE.neg() }]);
      return [scale(multiply(lowered, slopeOf(atom), inner), power)];
    }),
  ]);
  return total(ring, parts);
}

export function applyOperator({ numerator, denominator }: RationalOperator, f: SmoothFormula): SmoothFormula {
  const { ring } = numerator;
  const count = ring.variables.length;
  const parts = numerator.terms.map(({ coefficient, exponents }) => {
    let derived = f;
    for (let axis = 0; axis < count; axis++)
      for (let k = 0; k < exponents[count + axis]; k++) derived = partial(derived, axis);
    const own = exponents.map((exponent, i) => (i < count ? exponent : 0));
    return multiply(
      formulaOf({ numerator: ring.fromTerms([{ coefficient, exponents: own }]), denominator }),
      derived,
    );
  });
  return total(ring, parts);
}

/** Σ row[j](field[j]) */
export function applyRow(row: readonly RationalOperator[], field: readonly SmoothFormula[]): SmoothFormula {
  return total(
    field[0].ring,
    row.map((operator, j) => applyOperator(operator, field[j])),
  );
}

/** The indices of the variables that a formula depends on. */
export function variablesIn(f: SmoothFormula): number[] {
  const polynomialsIn = ({ terms }: SmoothFormula): Polynomial[] =>
    terms.flatMap(({ coefficient, factors }) => [
      coefficient.numerator,
      ...coefficient.denominator.map(({ factor }) => factor),
      ...factors.flatMap(({ atom }) => (atom.kind === "pi" ? [] : polynomialsIn(atom.of))),
    ]);
  return variablesOf([f.ring.one, ...polynomialsIn(f)]);
}

/** Builds a formula again in `ring`, from new coefficients. `replace` may give a factor a value of its own. */
export function rebuild(
  f: SmoothFormula,
  ring: Ring,
  coefficientOf: (old: RationalFunction) => SmoothFormula,
  replace: (factor: AtomPower) => SmoothFormula | undefined = () => undefined,
): SmoothFormula {
  const factorOf = (factor: AtomPower): SmoothFormula => {
    const { atom, power } = factor;
    const given = replace(factor);
    if (given) return given;
    if (atom.kind === "pi") return raise(pi(ring), power);
    const of = rebuild(atom.of, ring, coefficientOf, replace);
    return raise(atom.kind === "base" ? of : call(atom.kind, of), power);
  };
  return total(
    ring,
    f.terms.map(({ coefficient, factors }) => multiply(coefficientOf(coefficient), ...factors.map(factorOf))),
  );
}

/** Puts a formula in the place of each variable. They may be of another ring. */
export function substitute(f: SmoothFormula, values: readonly SmoothFormula[]): SmoothFormula {
  const [{ ring }] = values;
  const polynomial = ({ terms }: Polynomial) =>
    total(
      ring,
      terms.map(({ coefficient, exponents }) =>
        multiply(
          numberIn(ring, coefficient),
          ...values.map((value, i) => raise(value, rational(exponents[i]))),
        ),
      ),
    );
  return rebuild(f, ring, ({ numerator, denominator }) =>
    denominator.reduce(
      (rest, { factor, power }) => divide(rest, raise(polynomial(factor), rational(power))),
      polynomial(numerator),
    ),
  );
}

/** One step towards a form without sums under a fraction's bar, whole powers under a root, or squares of cosines. */
function reduced(f: SmoothFormula): SmoothFormula | undefined {
  const { ring, terms } = f;
  const below = terms
    .flatMap(({ factors }) => factors)
    .find(({ atom, power }) => atom.kind !== "pi" && power.s < 0n);
  if (below)
    return multiply(f, termOf(whole(ring.one), [{ atom: below.atom, power: below.power.neg().ceil() }]));
  let isChanged = false;
  const parts = terms.map(({ coefficient, factors }) => {
    for (const { atom, power } of factors) {
      const step = rational(atom.kind === "cos" ? 2 : 1);
      if ((atom.kind !== "base" && atom.kind !== "cos") || power.lt(step)) continue;
      isChanged = true;
      const value =
        atom.kind === "base" ? atom.of : add(numberIn(ring, 1), scale(raise(call("sin", atom.of), step), -1));
      return multiply(collect(coefficient, [...factors, { atom, power: step.neg() }]), value);
    }
    return termOf(coefficient, factors);
  });
  return isChanged ? total(ring, parts) : undefined;
}

/** Each step removes a power, and no formula that a person writes has this many. */
const MAX_STEPS = 60;

/** Whether the formula is 0 by the rules of powers and by sin² + cos² = 1, in exact arithmetic. */
export function isProvablyZero(f: SmoothFormula): boolean {
  let rest: SmoothFormula | undefined = f;
  for (let step = 0; rest && step < MAX_STEPS; step++) {
    if (rest.terms.length === 0) return true;
    rest = reduced(rest);
  }
  return false;
}
