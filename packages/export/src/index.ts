export type { ClosedForm } from "./closed-form.js";
export { type LatexOptions, latexDocument } from "./latex/document.js";
export { pythonModule } from "./python/module.js";
