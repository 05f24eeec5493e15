/** Products for parsers: a few characters of input must not be able to cost minutes or gigabytes. */
import { ExpressionError } from "./expression.js";
import type { Polynomial } from "./polynomial.js";

const MAX_DEGREE = 200;
const MAX_TERM_PRODUCTS = 200_000;
const MAX_DIGITS = 20_000;

function digits({ terms }: Polynomial): number {
  const largest = terms.reduce((bits, { coefficient }) => bits | coefficient.n | coefficient.d, 0n);
  return largest.toString(16).length * Math.log10(16);
}

/** At most how many terms one product of terms has in normal order. */
function reorderings(a: Polynomial, b: Polynomial): number {
  const { kind, variables } = a.ring;
  if (kind === "commutative") return 1;
  const highest = ({ terms }: Polynomial, i: number) =>
    terms.reduce((most, t) => Math.max(most, t.exponents[i]), 0);
  return variables.reduce((count, _, i) => {
    const [operator, variable] = [highest(a, variables.length + i), highest(b, i)];
    return count * (1 + (kind === "shift" && operator > 0 ? variable : Math.min(operator, variable)));
  }, 1);
}

function tooLarge(what: string, offset: number): ExpressionError {
  return new ExpressionError(
    "limit",
    `This expands to ${what}. Check the exponents, or simplify it.`,
    offset,
  );
}

/** a·b. @throws ExpressionError at `offset`, before the work, if the result would be too large. */
export function boundedProduct(a: Polynomial, b: Polynomial, offset: number): Polynomial {
  if (a.degree + b.degree > MAX_DEGREE) throw tooLarge(`a degree above ${MAX_DEGREE}`, offset);
  const size = digits(a) + digits(b);
  if (size > MAX_DIGITS) throw tooLarge(`numbers of over ${MAX_DIGITS} digits`, offset);
  if (a.terms.length * b.terms.length * reorderings(a, b) * Math.max(1, size / 50) > MAX_TERM_PRODUCTS) {
    throw tooLarge("too many terms", offset);
  }
  return a.ring.mul(a, b);
}

/** A power with a whole exponent from 0. Throws as `boundedProduct` does. */
export function boundedPower(base: Polynomial, exponent: number, offset: number): Polynomial {
  if (exponent > MAX_DEGREE) throw tooLarge(`a power above ${MAX_DEGREE}`, offset);
  if (exponent <= 1) return exponent === 0 ? base.ring.one : base;
  const half = boundedPower(base, Math.floor(exponent / 2), offset);
  const square = boundedProduct(half, half, offset);
  return exponent % 2 === 0 ? square : boundedProduct(square, base, offset);
}
