import type { Polynomial, Ring } from "../rings/ring.js";
import { type Expression, ExpressionError, parseExpression, suggestName } from "./expression.js";
import { boundedPower, boundedProduct } from "./size-limits.js";

/** Gives the ring of the rationals alone. */
type Numbers = () => Ring;

function inverse<C>(divisor: Polynomial<C>, offset: number): Polynomial<C> {
  const { ring } = divisor;
  if (divisor.isZero) throw new ExpressionError("division-by-zero", "This divides by zero.", offset);
  if (divisor.degree > 0) {
    const allowed = new Intl.ListFormat("en-GB").format(["numbers", ...ring.field.indeterminates]);
    const way =
      divisor.order === 0 && ring.operators.length > 0 ? ", or make the ring with { rational: true }" : "";
    throw new ExpressionError(
      "not-polynomial",
      `${divisor} has no inverse in ${ring}. Divide by ${allowed} only${way}.`,
      offset,
    );
  }
  return ring.constant(ring.field.inverse(divisor.terms[0].coefficient));
}

/** Exponents are integers in every characteristic, so they are read over the rationals. */
function wholeExponent<C>(ring: Ring<C>, node: Expression, offset: number, numbers: Numbers): number {
  const exponent = evaluate<unknown>(ring.field.characteristic === 0n ? ring : numbers(), node, numbers);
  const { field } = exponent.ring;
  const value = exponent.terms[0]?.coefficient ?? field.zero;
  const whole = field.numerator(value);
  if (exponent.degree <= 0 && typeof whole === "bigint" && field.denominator(value) === 1n)
    return Number(whole);
  throw new ExpressionError("not-polynomial", `The exponent ${exponent} must be a whole number.`, offset);
}

function evaluate<C>(ring: Ring<C>, node: Expression, numbers: Numbers): Polynomial<C> {
  const { offset } = node;
  const value = (part: Expression) => evaluate(ring, part, numbers);
  switch (node.type) {
    case "number":
      if (ring.field.characteristic === 0n) return ring.constant(node.value);
      return ring.mul(node.value.s * node.value.n, inverse(ring.constant(node.value.d), offset));
    case "name": {
      const names = ring.field.indeterminates.concat(ring.generators);
      if (names.includes(node.name)) return ring.generator(node.name);
      throw new ExpressionError(
        "unknown-name",
        `Unknown name "${node.name}". ${suggestName(node.name, names)}`,
        offset,
      );
    }
    case "negation":
      return ring.neg(value(node.operand));
    case "sum":
      return ring.sum(node.summands.map((summand) => value(summand)));
    case "product":
      return boundedProduct(value(node.left), value(node.right), offset);
    case "quotient":
      return boundedProduct(value(node.left), inverse(value(node.right), offset), offset);
    case "power": {
      const [base, power] = [value(node.base), wholeExponent(ring, node.exponent, offset, numbers)];
      return boundedPower(power < 0 ? inverse(base, offset) : base, Math.abs(power), offset);
    }
    case "call":
      value(node.callee);
      throw new ExpressionError(
        "syntax",
        'An operator is missing before "(". Write products with *.',
        offset,
      );
  }
}

export function parsePolynomial<C>(ring: Ring<C>, text: string, numbers: Numbers): Polynomial<C> {
  return evaluate(ring, parseExpression(text), numbers);
}
