import { describe, expect, test } from "vitest";
import { moduleComparator, polynomialRing, termComparator } from "../src/index.js";
import { elements, forAll, monomials, nonzero, RINGS } from "./support.js";

const plus = (a, b) => a.map((exponent, i) => exponent + b[i]);

describe.each(RINGS)("%s", (_, R) => {
  const eliminate = R.generators.filter((_, i) => i % 2 === 1);
  const monomial = monomials(R);

  test.each(["lex", "degrevlex", { eliminate }])("%j is a term order that products respect", (order) => {
    const compare = termComparator(R, order);
    forAll([monomial, monomial, monomial], (a, b, c) => {
      const sign = Math.sign(compare(a, b));
      expect(sign === 0).toBe(String(a) === String(b));
      expect(sign + Math.sign(compare(b, a))).toBe(0);
      expect(Math.sign(compare(plus(a, c), plus(b, c)))).toBe(sign);
      expect(compare(plus(a, c), a)).toBeGreaterThanOrEqual(0);
      if (sign > 0 && compare(b, c) > 0) expect(compare(a, c)).toBeGreaterThan(0);
    });
    const lead = ({ terms }) =>
      terms
        .map(({ exponents }) => exponents)
        .sort(compare)
        .at(-1);
    forAll([nonzero(elements(R)), nonzero(elements(R))], (a, b) => {
      expect(lead(R.mul(a, b))).toEqual(plus(lead(a), lead(b)));
    });
  });

  test("an eliminated generator outweighs all the others", () => {
    const compare = termComparator(R, { eliminate });
    forAll([monomial, monomials(R, 12)], (a, b) => {
      const kept = b.map((exponent, i) => (i % 2 === 1 ? 0 : exponent));
      if (a.some((exponent, i) => i % 2 === 1 && exponent > 0)) expect(compare(a, kept)).toBeGreaterThan(0);
    });
  });
});

const R = polynomialRing(["x", "y", "z"]);
const exponentsOf = (text) => R.parse(text).terms[0].exponents;

test.each([
  ["lex", "x^2 x*y x*z x y^2 y*z y z^2 z 1"],
  ["degrevlex", "x^2 x*y y^2 x*z y*z z^2 x y z 1"],
  [{ eliminate: ["z"] }, "z^2 x*z y*z z x^2 x*y y^2 x y 1"],
  [{ eliminate: ["z", "y"] }, "y^2 y*z z^2 x*y y x*z z x^2 x 1"],
])("%j sorts the monomials up to degree 2", (order, expected) => {
  const compare = termComparator(R, order);
  const shuffled = expected.split(" ").sort();
  expect(shuffled.sort((a, b) => compare(exponentsOf(b), exponentsOf(a))).join(" ")).toBe(expected);
});

test.each([
  ["position-over-term", "x@0 y@0 x@1 y@1"],
  ["term-over-position", "x@0 x@1 y@0 y@1"],
])("%s sorts the terms of vectors", (position, expected) => {
  const compare = moduleComparator(R, { terms: "lex", position });
  const term = (text) => ({ exponents: exponentsOf(text[0]), position: Number(text[2]) });
  expect(["y@1", "x@1", "y@0", "x@0"].sort((a, b) => compare(term(b), term(a))).join(" ")).toBe(expected);
});

test("unknown orders are refused", () => {
  expect(() => termComparator(R, "grevlex")).toThrow('Unknown term order "grevlex"');
  expect(() => termComparator(R, { eliminate: ["w"] })).toThrow('Cannot eliminate "w"');
  expect(() => moduleComparator(R, { terms: "lex", position: "pot" })).toThrow('Unknown position rule "pot"');
});
