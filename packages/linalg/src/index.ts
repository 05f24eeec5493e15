export { MemoryLimitError } from "./errors.js";
export { availableBytes, usedBytes } from "./heap.js";
export { Matrix, scoped } from "./matrix.js";
export {
  cholesky,
  invertFromCholesky,
  invertTriangular,
  type MultiplyOptions,
  multiply,
  multiplyVector,
  rankUpdate,
  type Scaling,
  solveColumns,
  solveRows,
  solveVector,
  type TransposeOption,
} from "./operations.js";
export { setThreads } from "./workers.js";
