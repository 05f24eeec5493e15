import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  addRational,
  applyToFunction,
  commonDenominator,
  composeRational,
  differentiate,
  exactQuotient,
  formatRational,
  latexRational,
  polynomialGcd,
  reciprocal,
  shiftAlgebra,
  weylAlgebra,
} from "../src/index.js";
import { elements, expectSame, forAll, functions, nonzero } from "./support.js";

const R = weylAlgebra(["x", "y"]);

/** Factors that repeat, share divisors, are constant or are not primitive. */
const factor = fc
  .constantFrom("x", "y", "-2*x", "x*y", "x^2", "x - 1", "1 - x^2", "x^2 + y^2", "y/3 + 1", "5")
  .map((text) => R.parse(text));
const denominator = fc.array(fc.record({ factor, power: fc.integer({ min: 1, max: 2 }) }), { maxLength: 2 });
const over = (numerator) => fc.record({ numerator, denominator });
const operator = over(elements(R, { degree: 2, terms: 3 }));
const fraction = over(functions(R, { degree: 3, terms: 3 }));

// The reference: pairs [numerator, denominator] under the rules of school, never reduced.
const expanded = ({ numerator, denominator }) => [
  numerator,
  denominator.reduce((p, { factor, power }) => R.mul(p, R.pow(factor, power)), R.one),
];
const sum = ([a, b], [c, d]) => [R.add(R.mul(d, a), R.mul(b, c)), R.mul(b, d)];

function slope([p, q], index) {
  const D = R.generator(R.generators[2 + index]);
  return [R.sub(R.mul(R.apply(D, p), q), R.mul(p, R.apply(D, q))), R.mul(q, q)];
}

function action([numerator, below], f) {
  const summands = numerator.terms.map(({ coefficient, exponents: [a, b, ...orders] }) => {
    const [p, q] = orders.flatMap((order, index) => Array(order).fill(index)).reduce(slope, f);
    return [R.mul(R.fromTerms([{ coefficient, exponents: [a, b, 0, 0] }]), p), q];
  });
  const [p, q] = summands.reduce(sum, [R.zero, R.one]);
  return [p, R.mul(below, q)];
}

function expectValue(actual, [p, q]) {
  const [numerator, below] = expanded(actual);
  expectSame(R.mul(q, numerator), R.mul(below, p));
}

function expectReduced(actual, expected) {
  expectValue(actual, expected);
  for (const [i, { factor, power }] of actual.denominator.entries()) {
    expect(power).toBeGreaterThan(0);
    expect(exactQuotient(actual.numerator, factor)).toBeUndefined();
    for (const other of actual.denominator.slice(0, i))
      expectSame(polynomialGcd(factor, other.factor), R.one);
  }
}

describe("against unreduced fractions", () => {
  test("a common denominator keeps each value", () => {
    forAll([fc.array(operator, { maxLength: 4 })], (operators) => {
      const { numerators, denominator } = commonDenominator(operators);
      expect(numerators).toHaveLength(operators.length);
      for (const [i, numerator] of numerators.entries()) {
        expectValue({ numerator, denominator }, expanded(operators[i]));
      }
    });
  });

  test("sums", () => {
    forAll([operator, operator], (a, b) => {
      expectReduced(addRational(a, b), sum(expanded(a), expanded(b)));
      expect(formatRational(addRational(a, { ...a, numerator: R.neg(a.numerator) }))).toBe("0");
    });
  });

  test("reciprocals", () => {
    forAll([over(nonzero(functions(R, { degree: 3, terms: 3 }))), factor], (f, repeated) => {
      const g = { ...f, numerator: R.mul(f.numerator, R.pow(repeated, 2)) };
      expectReduced(reciprocal(g), expanded(g).reverse());
    });
  });

  test("derivatives", () => {
    forAll([fraction, fc.nat(1)], (f, index) =>
      expectReduced(differentiate(f, index), slope(expanded(f), index)),
    );
  });

  test("actions", () => {
    forAll([operator, fraction], (a, f) => {
      expectReduced(applyToFunction(a, f), action(expanded(a), expanded(f)));
      expectReduced(applyToFunction(a.numerator, f), action([a.numerator, R.one], expanded(f)));
    });
  });

  test("a composition acts as one operator after the other", () => {
    forAll([operator, operator, fraction], (a, b, f) => {
      expectReduced(
        applyToFunction(composeRational(a, b), f),
        expanded(applyToFunction(a, applyToFunction(b, f))),
      );
    });
  });
});

const whole = (text) => ({ numerator: R.parse(text), denominator: [] });
const inverse = (text) => reciprocal(whole(text));

describe("known answers", () => {
  test("x/(x² + y²) is harmonic", () => {
    const f = composeRational(whole("x"), inverse("x^2 + y^2"));
    expect(formatRational(applyToFunction(R.parse("Dx^2 + Dy^2"), f))).toBe("0");
  });

  test("each derivative raises the power of a denominator by one only", () => {
    expect(formatRational(applyToFunction(R.parse("Dx^10"), inverse("x + y")))).toBe("3628800/(x + y)^11");
  });

  test.each([
    [whole("x*Dx"), "x*Dx", "x \\partial_{x}"],
    [inverse("-2*x^2"), "-1/2/x^2", "\\frac{-\\frac{1}{2}}{x^{2}}"],
    [inverse("x*y"), "1/(x*y)", "\\frac{1}{x y}"],
    [inverse("(x - 1)^2"), "1/(x - 1)^2", "\\frac{1}{\\left(x - 1\\right)^{2}}"],
    [
      addRational(inverse("x"), inverse("y + 1")),
      "(x + y + 1)/(x*(y + 1))",
      "\\frac{x + y + 1}{x \\left(y + 1\\right)}",
    ],
    [
      composeRational(whole("Dx"), inverse("x")),
      "1/x^2*(x*Dx - 1)",
      "\\frac{1}{x^{2}} \\left(x \\partial_{x} - 1\\right)",
    ],
  ])("case %# is printed without ambiguity", (value, text, latex) => {
    expect([formatRational(value), latexRational(value)]).toEqual([text, latex]);
  });
});

test("zero and operators have no reciprocal, and shifts take no rational coefficients", () => {
  expect(() => inverse("0")).toThrow("0 has no reciprocal.");
  expect(() => inverse("Dx")).toThrow("Dx has no reciprocal.");
  const S = shiftAlgebra(["n"]);
  const f = reciprocal({ numerator: S.parse("n"), denominator: [] });
  expect(() => applyToFunction(S.parse("Sn"), f)).toThrow("need a Weyl algebra");
  expect(() => composeRational(f, f)).toThrow("need a Weyl algebra");
});
