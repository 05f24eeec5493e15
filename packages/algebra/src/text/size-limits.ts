/** Products for parsers: a few characters of input must not be able to cost minutes or gigabytes. */

import type { Rational } from "@weylgp/rational";
import { degreeIn, height, type IntegerPolynomial, termCount } from "../fields/polynomial-tree.js";
import { PolynomialRule } from "../rings/commutation.js";
import type { Polynomial } from "../rings/ring.js";
import { ExpressionError } from "./expression.js";

const MAX_DEGREE = 200;
const MAX_TERM_PRODUCTS = 200_000;
const MAX_DIGITS = 20_000;

/** The numerators and denominators of the coefficients. */
function parts<C>({ ring: { field }, terms }: Polynomial<C>): IntegerPolynomial[] {
  const list: IntegerPolynomial[] = [];
  for (const { coefficient } of terms)
    list.push(field.numerator(coefficient), field.denominator(coefficient));
  return list;
}

/** The degree and the terms count the field's indeterminates too. */
function measure<C>(p: Polynomial<C>): { degree: number; terms: number; digits: number } {
  let degree = 0;
  let terms = p.terms.length;
  let largest = 0n;
  for (const part of parts(p)) {
    largest |= height(part);
    if (typeof part === "bigint") continue;
    terms += termCount(part) - 1;
    for (const i of p.ring.field.indeterminates.keys()) degree = Math.max(degree, degreeIn(part, i));
  }
  return { degree: p.degree + degree, terms, digits: largest.toString(16).length * Math.log10(16) };
}

/** About how many terms one product of terms has in normal order. */
function reorderings<C>(a: Polynomial<C>, b: Polynomial<C>): number {
  const { field, rules, generators } = a.ring;
  const highest = ({ terms }: Polynomial<C>, i: number) =>
    terms.reduce((most, t) => Math.max(most, t.exponents[i]), 0);
  return rules.reduce((count, rule, i) => {
    const order = highest(a, generators.length - rules.length + i);
    if (rule instanceof PolynomialRule) return count * rule.count(order, highest(b, i));
    const degree = parts(b).reduce<number>((most, part) => Math.max(most, degreeIn(part, i)), 0);
    const stretch = Math.max(
      degreeIn(field.numerator(rule.sigma), i),
      degreeIn(field.denominator(rule.sigma), i),
    );
    return order === 0 || degree === 0 ? count : count * (1 + order) * (1 + degree * stretch ** order);
  }, 1);
}

function tooLarge(what: string, offset: number): ExpressionError {
  return new ExpressionError(
    "limit",
    `This expands to ${what}. Check the exponents, or simplify it.`,
    offset,
  );
}

/**
 * a·b. @throws ExpressionError at `offset`, before the work, if the result would be too large.
 * @internal
 */
export function boundedProduct<C = Rational>(
  a: Polynomial<C>,
  b: Polynomial<C>,
  offset: number,
): Polynomial<C> {
  const [s, t] = [measure(a), measure(b)];
  if (s.degree + t.degree > MAX_DEGREE) throw tooLarge(`a degree above ${MAX_DEGREE}`, offset);
  const size = s.digits + t.digits;
  if (size > MAX_DIGITS) throw tooLarge(`numbers of over ${MAX_DIGITS} digits`, offset);
  if (s.terms * t.terms * reorderings(a, b) * Math.max(1, size / 50) > MAX_TERM_PRODUCTS) {
    throw tooLarge("too many terms", offset);
  }
  return a.ring.mul(a, b);
}

/** @internal A power with a whole exponent from 0. Throws as `boundedProduct` does. */
export function boundedPower<C = Rational>(
  base: Polynomial<C>,
  exponent: number,
  offset: number,
): Polynomial<C> {
  if (exponent > MAX_DEGREE) throw tooLarge(`a power above ${MAX_DEGREE}`, offset);
  if (exponent <= 1) return exponent === 0 ? base.ring.one : base;
  const half = boundedPower(base, Math.floor(exponent / 2), offset);
  const square = boundedProduct(half, half, offset);
  return exponent % 2 === 0 ? square : boundedProduct(square, base, offset);
}
