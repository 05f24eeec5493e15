export { MemoryLimitError } from "./errors.js";
export { availableBytes, usedBytes } from "./heap.js";
export { Matrix } from "./matrix.js";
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
export { type Retained, retain } from "./retain.js";
export { scoped } from "./scope.js";
export { setThreads, startWorkers } from "./workers.js";
