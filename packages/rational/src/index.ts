export { toDecimal, toNumber } from "./convert.js";
export { clearDenominators, gcd, primitiveFactor } from "./integers.js";
export { type LinearOptions, nullspace, rowReduce, type SparseRow, solveLinear } from "./linear.js";
export { likelyPivots } from "./modular.js";
export { NumberError, type Rational, rational } from "./rational.js";
