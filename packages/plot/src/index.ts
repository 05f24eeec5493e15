export type { Field } from "./field.js";
export type { Figure } from "./figure.js";
export { PlotError, type PlotOptions, type View } from "./options.js";
export { type Mark, type Panel, pointAt, vectorAt } from "./panel.js";
export { plotField } from "./plot.js";
export { findVectors } from "./vectors.js";
