export { type GroebnerBasis, groebnerBasis, sameModule } from "./basis.js";
export { BudgetExceededError, type ComputeOptions, type Progress } from "./budget.js";
export { isGroebnerBasis } from "./check.js";
export type { Side } from "./engine/module.js";
export { InputError } from "./input-error.js";
export { lift } from "./lift.js";
export { leftNullspace, type NullspaceOptions, rightNullspace } from "./nullspace.js";
export type { BasisOptions, ModuleOptions } from "./options.js";
export { pruneGenerators } from "./prune.js";
