import { rational } from "@weylgp/rational";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { polynomialRing, shiftAlgebra, substituteAffine, termComparator, weylAlgebra } from "../src/index.js";
import {
  actionAt,
  elements,
  expectSame,
  forAll,
  functions,
  listOf,
  nonzero,
  points,
  RINGS,
  scalars,
  valueAt,
} from "./support.js";

describe.each(RINGS)("%s", (_, R) => {
  const element = elements(R);
  const three = [element, element, element];
  const probe = functions(R, { degree: 9, terms: 6 });

  test("addition makes an abelian group", () => {
    forAll(three, (a, b, c) => {
      expectSame(R.add(R.add(a, b), c), R.add(a, R.add(b, c)));
      expectSame(R.add(a, b), R.add(b, a));
      expectSame(R.add(a, R.zero), a);
      expectSame(R.add(a, R.neg(a)), R.zero);
      expectSame(R.sub(R.sum([a, b, c]), b), R.add(a, c));
    });
  });

  test("multiplication is associative, has a unit and distributes on both sides", () => {
    forAll(three, (a, b, c) => {
      expectSame(R.mul(R.mul(a, b), c), R.mul(a, R.mul(b, c)));
      expectSame(R.mul(a, R.one), a);
      expectSame(R.mul(R.one, a), a);
      expectSame(R.mul(a, R.add(b, c)), R.add(R.mul(a, b), R.mul(a, c)));
      expectSame(R.mul(R.add(a, b), c), R.add(R.mul(a, c), R.mul(b, c)));
    });
  });

  test("scalars are central, and powers are repeated products", () => {
    forAll([element, scalars], (a, factor) => {
      expectSame(R.scale(a, factor), R.mul(a, R.constant(factor)));
      expectSame(R.scale(a, factor), R.mul(R.constant(factor), a));
      expectSame(R.pow(a, 0), R.one);
      expectSame(R.pow(a, 3), R.mul(a, R.mul(a, a)));
    });
  });

  test("generators commute, but for a variable and its own operator", () => {
    for (const [i, first] of R.generators.entries()) {
      for (const [j, second] of R.generators.slice(0, i).entries()) {
        const [a, b] = [R.generator(first), R.generator(second)];
        const own = R.kind === "weyl" ? R.one : a;
        expectSame(R.sub(R.mul(a, b), R.mul(b, a)), i === j + R.variables.length ? own : R.zero);
      }
    }
  });

  test("products are in normal form, and degrees and orders add", () => {
    const compare = termComparator(R, "degrevlex");
    forAll([nonzero(element), nonzero(element)], (a, b) => {
      const { terms, degree, order } = R.mul(a, b);
      expect([degree, order]).toEqual([a.degree + b.degree, a.order + b.order]);
      expect(terms.every(({ coefficient }) => coefficient.n !== 0n)).toBe(true);
      expect(terms.slice(1).every((term, i) => compare(terms[i].exponents, term.exponents) > 0)).toBe(true);
    });
  });

  test("elements are equal when their difference is zero", () => {
    forAll([element, element], (a, b) => {
      expect(R.equals(a, b)).toBe(R.sub(a, b).isZero);
      expect(R.equals(a, R.scale(a, 2))).toBe(a.isZero);
      expect(R.equals(a, R.fromTerms(a.terms.toReversed()))).toBe(true);
    });
  });

  test("an operator acts by multiplying, differentiating and shifting", () => {
    forAll([element, probe, points(R)], (a, f, point) => {
      const image = R.apply(a, f);
      expect(image.order).toBe(0);
      expect(valueAt(image, point)).toEqual(actionAt(a, f, point));
    });
  });

  test("a product acts as one factor after the other", () => {
    forAll([element, element, probe, points(R)], (a, b, f, point) => {
      expect(actionAt(R.mul(a, b), f, point)).toEqual(actionAt(a, R.apply(b, f), point));
    });
  });

  test("the involution is linear, reverses products and undoes itself", () => {
    forAll([element, element, scalars], (a, b, factor) => {
      const [s, t] = [R.involution(a), R.involution(b)];
      expectSame(R.involution(R.add(a, R.scale(b, factor))), R.add(s, R.scale(t, factor)));
      expectSame(R.involution(R.mul(a, b)), R.mul(t, s));
      expectSame(R.involution(s), a);
    });
  });

  test("what is printed is parsed back", () => {
    forAll([element, element], (a, b) => {
      expectSame(R.parse(R.format(a)), a);
      expectSame(R.parse(JSON.parse(JSON.stringify(a))), a);
      expectSame(R.parse(`(${a})*(${b}) - (${b})^2`), R.mul(R.sub(a, b), b));
    });
  });

  test("an affine substitution keeps products, and moves values and actions to the new coordinates", () => {
    const factor = R.kind === "shift" ? fc.constant(rational(1)) : scalars.filter(({ n }) => n !== 0n);
    const change = [points(R), listOf(factor, R.variables.length)];
    forAll([element, element, functions(R), points(R), ...change], (a, b, f, point, shift, scale) => {
      const moved = (p) => substituteAffine(p, shift, scale);
      const old = point.map((x, i) => shift[i].add(scale[i].mul(x)));
      expectSame(moved(R.mul(a, b)), R.mul(moved(a), moved(b)));
      expect(valueAt(moved(f), point)).toEqual(valueAt(f, old));
      expect(actionAt(moved(a), moved(f), point)).toEqual(actionAt(a, f, old));
    });
  });
});

const W = weylAlgebra(["x"]);
const S = shiftAlgebra(["n"]);

describe("known answers", () => {
  test("powers of x·Dx have the Stirling numbers as coefficients", () => {
    expect(String(W.parse("(x*Dx)^5"))).toBe("x^5*Dx^5 + 10*x^4*Dx^4 + 25*x^3*Dx^3 + 15*x^2*Dx^2 + x*Dx");
  });

  test("Dx^25·x^25 ends in 25!, which no double holds", () => {
    expect(W.parse("Dx^25*x^25").terms.at(-1).coefficient.n).toBe(15511210043330985984000000n);
  });

  test("the raising operator makes the Hermite polynomials", () => {
    expect(String(W.apply(W.parse("(x - Dx)^6"), W.one))).toBe("x^6 - 15*x^4 + 45*x^2 - 15");
  });

  test("the fifth difference of n^5 is 5!", () => {
    expect(String(S.apply(S.parse("(Sn - 1)^5"), S.parse("n^5")))).toBe("120");
  });

  test("the involution negates derivatives, and the variables of shifts", () => {
    expect(String(W.involution(W.parse("x*Dx")))).toBe("-x*Dx - 1");
    expect(String(S.involution(S.parse("n*Sn")))).toBe("-n*Sn - Sn");
  });

  test("zero has degree −1 and order 0", () => expect([W.zero.degree, W.zero.order]).toEqual([-1, 0]));
});

describe("wrong arguments", () => {
  const one = rational(1);

  test.each([
    [() => weylAlgebra(["x", "x"]), 'Two generators are called "x"'],
    [() => weylAlgebra(["x", "Dx"]), 'Two generators are called "Dx"'],
    [() => polynomialRing(["2x"]), '"2x" is no name'],
    [() => polynomialRing([""]), '"" is no name'],
    [() => W.generator("y"), '"y" is no generator of Q[x]<Dx>'],
    [() => W.pow(W.one, -1), "but got -1"],
    [() => W.pow(W.one, 0.5), "but got 0.5"],
    [() => W.fromTerms([{ coefficient: one, exponents: [1] }]), "Expected 2 whole exponents"],
    [() => W.fromTerms([{ coefficient: one, exponents: [1, -1] }]), "but got [1,-1]"],
    [() => W.apply(W.one, W.parse("Dx")), "but got the operator Dx"],
    [() => substituteAffine(W.one, [], [one]), "Expected 1 shifts and scales"],
    [() => substituteAffine(W.one, [one], [rational(0)]), "no change of coordinates"],
    [() => substituteAffine(S.one, [one], [rational(2)]), "no change of coordinates"],
  ])("case %# is refused", (call, message) => expect(call).toThrow(message));

  test.each(
    Object.entries({
      add: (p) => W.add(W.one, p),
      sub: (p) => W.sub(W.one, p),
      mul: (p) => W.mul(W.one, p),
      scale: (p) => W.scale(p, 0),
      pow: (p) => W.pow(p, 0),
      equals: (p) => W.equals(W.one, p),
      involution: (p) => W.involution(p),
      apply: (p) => W.apply(W.one, p),
      matrix: (p) => W.matrix([[p]]),
      format: (p) => W.format(p),
      latex: (p) => W.latex(p),
    }),
  )("%s takes an element of an equal ring, but of no other", (_, call) => {
    expect(String(call(weylAlgebra(["x"]).parse("x")))).toBe(String(call(W.parse("x"))));
    for (const other of [shiftAlgebra(["x"]), weylAlgebra(["y"]), polynomialRing(["x", "Dx"])]) {
      expect(() => call(other.one)).toThrow(`Expected an element of Q[x]<Dx>, but got one of ${other}.`);
    }
  });
});
