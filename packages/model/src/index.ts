export { type ClosedForm, closedForm } from "./closed-form.js";
export { changePoint, sumOfPriors } from "./combine.js";
export { createModel, loadModel } from "./create.js";
export { ModelError } from "./errors.js";
export { gridPoints } from "./grid.js";
export type * from "./types.js";
