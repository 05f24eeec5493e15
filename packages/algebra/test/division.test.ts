import { gcd } from "@weylgp/rational";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { divide, exactQuotient, polynomialGcd, polynomialRing, weylAlgebra } from "../src/index.js";
import { elements, expectSame, forAll, functions, listOf, nonzero, RINGS } from "./support.js";

describe.each(RINGS)("%s", (_, R) => {
  const divisor = nonzero(functions(R, { degree: 3, terms: 3 }));

  test("quotients and remainder add up, and the remainder is reduced", () => {
    forAll([elements(R, { degree: 6, terms: 6 }), fc.array(divisor, { maxLength: 3 })], (p, divisors) => {
      const { quotients, remainder } = divide(p, divisors);
      expectSame(R.sum([remainder, ...divisors.map((d, i) => R.mul(d, quotients[i]))]), p);
      for (const { exponents } of remainder.terms) {
        for (const { terms } of divisors)
          expect(terms[0].exponents.some((e, k) => e > exponents[k])).toBe(true);
      }
    });
  });

  test("an exact quotient undoes a product from the left", () => {
    forAll([divisor, elements(R)], (d, q) => {
      expectSame(exactQuotient(R.mul(d, q), d), q);
      expect(exactQuotient(R.add(R.mul(d, q), R.one), d) === undefined).toBe(d.degree > 0);
    });
  });

  test("the gcd divides both, holds every common factor and is primitive", () => {
    forAll([divisor, divisor, divisor], (a, b, common) => {
      const [p, q] = [R.mul(a, common), R.mul(b, common)];
      const found = polynomialGcd(p, q);
      for (const [multiple, factor] of [
        [p, found],
        [q, found],
        [found, common],
      ]) {
        expectSame(R.mul(factor, exactQuotient(multiple, factor)), multiple);
      }
      expectSame(polynomialGcd(q, p), found);
      const coefficients = found.terms.map(({ coefficient }) => coefficient);
      expect(coefficients.every(({ d }) => d === 1n)).toBe(true);
      expect(coefficients[0].s * coefficients.reduce((all, { n }) => gcd(all, n), 0n)).toBe(1n);
    });
  });
});

const R = weylAlgebra(["x", "y", "z"]);

test("the gcd of products of irreducibles has the smaller of their powers", () => {
  const factors = ["x", "2*y - 1", "x*z + 3", "x^2 + y^2 - 1", "y - z"];
  const product = (powers) => R.parse(factors.map((factor, i) => `(${factor})^${powers[i]}`).join("*"));
  const powers = listOf(fc.nat(2), factors.length);
  forAll([powers, powers], (a, b) => {
    const least = a.map((power, i) => Math.min(power, b[i]));
    expectSame(polynomialGcd(R.scale(product(a), -1.5), product(b)), product(least));
  });
});

test("dense polynomials in three variables, where remainder sequences swell", () => {
  const p = R.parse("(x + 2*y + 3*z + 1)^3*(x^2*y + z^3 - y*z + 7)*(x*y*z + x^3 - 2)");
  expectSame(polynomialGcd(p, R.apply(R.parse("Dx"), p)), R.parse("(x + 2*y + 3*z + 1)^2"));
});

test("coefficients too long for the heuristic", () => {
  const common = R.parse("(y + 1)*(x^90 + 1e200*y + 1)");
  const [a, b] = ["(y - 1)*(x^2 + y)", "y*(2*x - z)"].map((text) => R.mul(common, R.parse(text)));
  expectSame(polynomialGcd(a, b), common);
});

test.each([
  ["0", "0", "0"],
  ["0", "-x/2 + 1", "x - 2"],
  ["6", "4*x", "1"],
  ["x^8 + x^6 - 3*x^4 - 3*x^3 + 8*x^2 + 2*x - 5", "3*x^6 + 5*x^4 - 4*x^2 - 9*x + 21", "1"],
  ["x^12 - y^12", "x^18 - y^18", "x^6 - y^6"],
])("gcd(%s, %s) is %s", (a, b, expected) => {
  expect(String(polynomialGcd(R.parse(a), R.parse(b)))).toBe(expected);
});

test("zero, operators and elements of other rings are refused as divisors", () => {
  const foreign = weylAlgebra(["y", "x", "z"]).parse("y");
  expect(() => divide(R.one, [R.zero])).toThrow("Expected a nonzero function to divide by, but got 0.");
  expect(() => exactQuotient(R.one, R.parse("Dx"))).toThrow("but got Dx.");
  expect(() => polynomialGcd(R.one, R.parse("Dx"))).toThrow("Expected functions");
  expect(() => exactQuotient(R.parse("x"), foreign)).toThrow(TypeError);
  expect(() => polynomialGcd(R.parse("x"), foreign)).toThrow(TypeError);
  expect(() => polynomialGcd(R.zero, polynomialRing(["t"]).one)).toThrow(TypeError);
});
