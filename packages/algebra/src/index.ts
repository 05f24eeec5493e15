export { substituteAffine } from "./affine.js";
export { divide, exactQuotient } from "./division.js";
export { type Expression, ExpressionError, parseExpression, suggestName } from "./expression.js";
export { latexName } from "./format.js";
export { polynomialGcd } from "./gcd.js";
export { Matrix } from "./matrix.js";
export {
  type ModuleOrder,
  type ModuleTerm,
  moduleComparator,
  type TermOrder,
  termComparator,
} from "./order.js";
export type { Polynomial, Term } from "./polynomial.js";
export {
  addRational,
  applyToFunction,
  commonDenominator,
  composeRational,
  differentiate,
  formatRational,
  latexRational,
  type RationalFunction,
  type RationalOperator,
  reciprocal,
} from "./rational-operator.js";
export { polynomialRing, type Ring, shiftAlgebra, weylAlgebra } from "./ring.js";
export { boundedPower, boundedProduct } from "./size-limits.js";
