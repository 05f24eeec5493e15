import { rational } from "@weylgp/rational";
import fc from "fast-check";
import { expect } from "vitest";
import { polynomialRing, shiftAlgebra, weylAlgebra } from "../src/index.js";

/** Enough variables that a monomial's exponents no longer fit into one double. */
const MANY = Array.from({ length: 14 }, (_, i) => `x${i}`);

export const RINGS = [
  polynomialRing([]),
  polynomialRing(["x"]),
  polynomialRing(["Dx", "e1", "constructor"]),
  weylAlgebra(["t"]),
  weylAlgebra(["x", "y"]),
  weylAlgebra(["D", "θ", "__proto__"]),
  weylAlgebra(MANY),
  shiftAlgebra(["n"]),
  shiftAlgebra(["n", "k_1", "S"]),
].map((ring) => [String(ring), ring]);

export const ZERO = rational(0);

export function forAll(arbitraries, law, numRuns = 60) {
  // fast-check takes any returned value for a verdict.
  const property = fc.property(...arbitraries, (...values) => void law(...values));
  fc.assert(property, { seed: 1, numRuns });
}

/** Compares term by term, so it also checks the normal form and does not rest on `ring.equals`. */
export function expectSame(actual, expected) {
  const spelt = ({ terms }) => terms.map((term) => `${term.coefficient.toFraction()} [${term.exponents}]`);
  expect(spelt(actual)).toEqual(spelt(expected));
}

export const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

export const scalars = fc
  .tuple(fc.oneof(fc.bigInt(-6n, 6n), fc.constantFrom(1n, -1n, 10n ** 20n + 1n)), fc.bigInt(1n, 4n))
  .map(([n, d]) => rational(n, d));

export const points = (ring) => listOf(scalars, ring.variables.length);

/** Exponent lists up to a total degree, in the first `count` generators. */
export function monomials(ring, degree = 4, count = ring.generators.length) {
  return fc
    .array(fc.noBias(fc.nat(Math.max(count - 1, 0))), { maxLength: degree })
    .map((picks) => ring.generators.map((_, i) => picks.filter((pick) => pick === i).length));
}

export function elements(ring, { degree = 4, terms = 4, count = ring.generators.length } = {}) {
  const term = fc.record({ coefficient: scalars, exponents: monomials(ring, degree, count) });
  return fc.array(term, { maxLength: terms }).map((list) => ring.fromTerms(list));
}

export const functions = (ring, size = {}) => elements(ring, { ...size, count: ring.variables.length });
export const nonzero = (arbitrary) => arbitrary.filter((p) => !p.isZero);

/** The value of a derivative of a function at a point, by the power rule. */
export function valueAt(f, point, orders = []) {
  return f.terms.reduce((sum, { coefficient, exponents }) => {
    let value = coefficient;
    point.forEach((x, i) => {
      let power = exponents[i];
      for (let k = 0; k < (orders[i] ?? 0); k++) value = value.mul(power--);
      for (; power > 0; power--) value = value.mul(x);
    });
    return sum.add(value);
  }, ZERO);
}

/** (P·f)(point) from what derivatives and shifts mean, with no arithmetic of the ring. */
export function actionAt(operator, f, point) {
  return operator.terms.reduce((sum, term) => {
    const orders = term.exponents.slice(point.length);
    const moved = point.map((x, i) => x.add(orders[i] ?? 0));
    const inner = operator.ring.kind === "shift" ? valueAt(f, moved) : valueAt(f, point, orders);
    return sum.add(valueAt({ terms: [term] }, point).mul(inner));
  }, ZERO);
}
