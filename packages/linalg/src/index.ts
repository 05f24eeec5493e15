export { MemoryLimitError } from "./errors.js";
export { Matrix } from "./matrix.js";
export {
  cholesky,
  invertFromCholesky,
  invertTriangular,
  multiply,
  multiplyVector,
  rankUpdate,
  solveColumns,
  solveRows,
  solveVector,
} from "./operations.js";
