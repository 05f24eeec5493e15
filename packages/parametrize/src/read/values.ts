/**
 * Arithmetic on what an expression can stand for: a function, an operator, or a linear form in the outputs.
 * Each is a rational value plus multiples of such values by sines, roots and the like, which stand on the left.
 */
import { ExpressionError, type RationalOperator, type Ring } from "@weylgp/algebra";
import { type Rational, rational } from "@weylgp/rational";
import { whole } from "../polynomials.js";
import { partial } from "../smooth/calculus.js";
import type { SmoothFormula } from "../smooth/formula.js";
import * as formulas from "../smooth/formula.js";
import { rounded } from "../smooth/numeric.js";
import type { RationalValue } from "./rational-values.js";
import * as plain from "./rational-values.js";

export { danglingOperator } from "./rational-values.js";

export interface Multiple {
  readonly factor: SmoothFormula;
  readonly value: RationalValue;
}

export interface Value extends RationalValue {
  /** Left out if there are none. Each factor is another product of atoms. */
  readonly smooth?: readonly Multiple[];
}

const ringOf = ({ rest }: Value): Ring => rest.numerator.ring;

export function multiplesOf(value: Value): Multiple[] {
  const { smooth = [], ...rational } = value;
  return [{ factor: formulas.numberIn(ringOf(value), 1), value: rational }, ...smooth];
}

/** Runs a step on formulas, whose faults have no place of their own. */
export function at<T>(offset: number, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof ExpressionError ? new ExpressionError(error.code, error.message, offset) : error;
  }
}

/** The sum of the multiples. It has a row if any of them has, so that a form is known by its rational part. */
function gather(ring: Ring, multiples: readonly Multiple[], offset: number): Value {
  const zero = whole(ring.zero);
  const row = multiples.find(({ value }) => value.row)?.value.row?.map(() => zero);
  const curved = multiples.some(({ value }) => value.curved);
  const like = new Map([
    ["", { factor: formulas.numberIn(ring, 1), parts: [{ row, rest: zero, curved } as RationalValue] }],
  ]);
  for (const { factor, value } of multiples) {
    if (row && value.rest.numerator.order > 0) throw plain.danglingOperator(offset);
    for (const { coefficient, factors, key } of factor.terms) {
      const own = like.get(key) ?? { factor: formulas.termOf(whole(ring.one), factors), parts: [] };
      own.parts.push(plain.multiply({ rest: coefficient }, value, offset));
      like.set(key, own);
    }
  }
  const [first, ...others] = [...like.values()].map(({ factor, parts }) => ({
    factor,
    value: plain.sum(parts, offset),
  }));
  const smooth = others.filter(({ value }) =>
    [value.rest, ...(value.row ?? [])].some(({ numerator }) => !numerator.isZero),
  );
  return smooth.length > 0 ? { ...first.value, smooth } : first.value;
}

export function valueOfFormula(factor: SmoothFormula): Value {
  return gather(factor.ring, [{ factor, value: { rest: whole(factor.ring.one) } }], 0);
}

/** The part without outputs, which must have no derivatives. */
export function formulaIn(value: Value): SmoothFormula {
  const parts = multiplesOf(value).map((own) =>
    formulas.multiply(own.factor, formulas.formulaOf(own.value.rest)),
  );
  return formulas.total(ringOf(value), parts);
}

/** With irrational constants rounded wherever that makes a coefficient, or the part without outputs, rational. */
export function settled(value: Value): Value {
  if (!value.smooth) return value;
  const ring = ringOf(value);
  const simplest = (f: SmoothFormula) => [rounded(f)].find(formulas.asRationalFunction) ?? f;
  const [zero, one] = [ring.zero, ring.one].map(whole);
  const isOperator = !value.row && !isFunction(value);
  const coefficients = multiplesOf(value).map(({ factor, value: own }) => ({
    factor: simplest(factor),
    value: isOperator ? own : { ...own, rest: zero },
  }));
  return gather(
    ring,
    isOperator
      ? coefficients
      : [...coefficients, { factor: simplest(formulaIn(value)), value: { rest: one } }],
    0,
  );
}

export function isFunction(value: Value): boolean {
  return plain.isFunction(value) && (value.smooth ?? []).every((own) => plain.isFunction(own.value));
}

export function numberOf(value: Value): Rational | undefined {
  return value.smooth ? undefined : plain.numberOf(value);
}

export function negate(value: Value): Value {
  const smooth = value.smooth?.map((own) => ({ factor: own.factor, value: plain.negate(own.value) }));
  return smooth ? { ...plain.negate(value), smooth } : plain.negate(value);
}

export function sum(values: readonly Value[], offset: number): Value {
  if (!values.some(({ smooth }) => smooth)) return plain.sum(values, offset);
  return gather(ringOf(values[0]), values.flatMap(multiplesOf), offset);
}

/** operator∘factor = Σ (∂^γ factor)·operator⁽ᵞ⁾/γ!, where ⁽ᵞ⁾ differentiates by the symbols of the derivatives. */
function commuted(
  operator: RationalOperator,
  factor: SmoothFormula,
  axis = 0,
): { factor: SmoothFormula; rest: RationalOperator }[] {
  const { ring } = factor;
  const place = ring.variables.length + axis;
  if (axis === ring.variables.length) return [{ factor, rest: operator }];
  const result = [];
  for (let [k, numerator, own] = [1, operator.numerator, factor]; ; k++) {
    result.push(...commuted({ ...operator, numerator }, own, axis + 1));
    numerator = ring.fromTerms(
      numerator.terms
        .filter(({ exponents }) => exponents[place] > 0)
        .map(({ coefficient, exponents }) => ({
          coefficient: coefficient.mul(exponents[place]).div(k),
          exponents: exponents.with(place, exponents[place] - 1),
        })),
    );
    if (numerator.isZero) return result;
    own = partial(own, axis);
  }
}

/** a∘b. A function may also stand after a form, as in u*x. */
export function multiply(a: Value, b: Value, offset: number): Value {
  if (!a.smooth && !b.smooth) return plain.multiply(a, b, offset);
  if (a.row && b.row) throw plain.nonlinear("multiplies outputs", offset);
  if (a.row && !isFunction(b)) throw plain.danglingOperator(offset);
  if (a.row) return multiply(b, a, offset);
  const products = () =>
    multiplesOf(a).flatMap((left) =>
      multiplesOf(b).flatMap((right) =>
        commuted(left.value.rest, right.factor).map(({ factor, rest }) => ({
          factor: formulas.multiply(left.factor, factor),
          value: plain.multiply({ rest, curved: left.value.curved }, right.value, offset),
        })),
      ),
    );
  return gather(ringOf(a), at(offset, products), offset);
}

/** From left to right. Outputs are counted first, so that u*Dx*u is called nonlinear and not a stray derivative. */
export function product([first, ...others]: readonly { value: Value; offset: number }[]): Value {
  const [, second] = [first, ...others].filter(({ value }) => value.row);
  if (second) throw plain.nonlinear("multiplies outputs", second.offset);
  return others.reduce((left, { value, offset }) => multiply(left, value, offset), first.value);
}

/** The action of an operator, as in Dx(x*u) or Dx(x^2). */
export function apply(operator: Value, operand: Value, offset: number): Value {
  const composed = multiply(operator, operand, offset);
  if (!isFunction(operand)) return composed;
  const one = { rest: whole(ringOf(operand).one) };
  const applied = multiplesOf(composed).map(({ factor, value }) => ({
    factor,
    value: plain.apply(value, one, offset),
  }));
  return gather(ringOf(operand), applied, offset);
}

/** A function of a value that must itself be a function. */
export function mapped(value: Value, map: (f: SmoothFormula) => SmoothFormula, offset: number): Value {
  if (value.row) throw plain.nonlinear("puts an output inside a function", offset);
  if (!isFunction(value)) throw plain.danglingOperator(offset);
  return { ...at(offset, () => valueOfFormula(map(formulaIn(value)))), curved: value.curved };
}

export function divide(a: Value, b: Value, offset: number): Value {
  const inverse = power(b, -1, offset);
  const quotient = multiply(inverse, a, offset);
  if (a.row || numberOf(sum([multiply(a, inverse, offset), negate(quotient)], offset))?.n === 0n)
    return quotient;
  const message =
    "It is unclear whether to divide before or after differentiating. Write Dr*u/r for the one, or Dr*(u/r) for the other.";
  throw new ExpressionError("ambiguous", message, offset);
}

export function power(base: Value, exponent: number, offset: number): Value {
  if (exponent === 1) return base;
  if (exponent === -1 && !(base.smooth && isFunction(base)))
    return plain.invert(base.smooth?.find(({ value }) => !plain.isFunction(value))?.value ?? base, offset);
  if (!base.smooth || base.row || exponent === 0) return plain.power(base, exponent, offset);
  if (isFunction(base)) return mapped(base, (f) => formulas.raise(f, rational(exponent)), offset);
  if (exponent < 0) return power(base, -1, offset);
  let result = base;
  // The limit on an operator's order ends this loop long before a large exponent does.
  for (let k = 1; k < exponent; k++) result = multiply(result, base, offset);
  return result;
}
