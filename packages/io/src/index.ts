export { InputError, type Path, type Place } from "./errors.js";
export { limits } from "./limits.js";
export type {
  BaseKernelSpec,
  Boundary,
  KernelInput,
  KernelSpec,
  PerInput,
  Problem,
  ProblemInput,
} from "./problem.js";
export { validateProblem } from "./validate-problem.js";
