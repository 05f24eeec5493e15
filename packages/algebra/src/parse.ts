import { toNumber } from "@weylgp/rational";
import { type Expression, ExpressionError, parseExpression, suggestName } from "./expression.js";
import type { Polynomial } from "./polynomial.js";
import type { Ring } from "./ring.js";
import { boundedPower, boundedProduct } from "./size-limits.js";

function inverse(divisor: Polynomial, offset: number): Polynomial {
  if (divisor.isZero) throw new ExpressionError("division-by-zero", "This divides by zero.", offset);
  if (divisor.degree > 0) {
    const message = `${divisor} has no inverse in ${divisor.ring}. Divide by numbers only.`;
    throw new ExpressionError("not-polynomial", message, offset);
  }
  return divisor.ring.constant(divisor.terms[0].coefficient.inverse());
}

function evaluate(ring: Ring, node: Expression): Polynomial {
  const { offset } = node;
  switch (node.type) {
    case "number":
      return ring.constant(node.value);
    case "name":
      if (ring.generators.includes(node.name)) return ring.generator(node.name);
      throw new ExpressionError(
        "unknown-name",
        `Unknown name "${node.name}". ${suggestName(node.name, ring.generators)}`,
        offset,
      );
    case "negation":
      return ring.neg(evaluate(ring, node.operand));
    case "sum":
      return ring.sum(node.summands.map((summand) => evaluate(ring, summand)));
    case "product":
      return boundedProduct(evaluate(ring, node.left), evaluate(ring, node.right), offset);
    case "quotient":
      return boundedProduct(evaluate(ring, node.left), inverse(evaluate(ring, node.right), offset), offset);
    case "power": {
      const [base, exponent] = [evaluate(ring, node.base), evaluate(ring, node.exponent)];
      const value = exponent.terms[0]?.coefficient;
      if (exponent.degree > 0 || (value && value.d !== 1n)) {
        throw new ExpressionError(
          "not-polynomial",
          `The exponent ${exponent} must be a whole number.`,
          offset,
        );
      }
      const power = value ? toNumber(value) : 0;
      return boundedPower(power < 0 ? inverse(base, offset) : base, Math.abs(power), offset);
    }
    case "call":
      evaluate(ring, node.callee);
      throw new ExpressionError(
        "syntax",
        'An operator is missing before "(". Write products with *.',
        offset,
      );
  }
}

export function parsePolynomial(ring: Ring, text: string): Polynomial {
  return evaluate(ring, parseExpression(text));
}
