/** For weylgp's own packages. It may change in any release. */

export { withWallFunctions } from "./derive.js";
export { verdictSentences } from "./generic/describe.js";
export {
  constantsFunction,
  type GenericVerdict,
  genericVerdict,
} from "./generic/verdict.js";
export type { Average } from "./law.js";
export { spatialAxes } from "./read/normal.js";
export { coordinatesOf } from "./read/shape.js";
export { variablesIn } from "./smooth/calculus.js";
export { wholeField } from "./smooth/fields.js";
export { toSmooth } from "./smooth/numeric.js";
export { formatFormula } from "./smooth/text.js";
export { conditionText } from "./solutions/describe.js";
export { type ShortField, ShortForms } from "./text/short-forms.js";
export { findMeetings, joinAtCorners, type Meeting } from "./walls/corners.js";
export {
  atNormal,
  operatorAtNormal,
  powerProduct,
  type SmoothCondition,
  smoothCondition,
  splitByNormal,
} from "./walls/normal-symbols.js";
export { type Hypersurface, pointsOf } from "./walls/points.js";
export { regionTest } from "./walls/structure.js";
export type * from "./walls/wall.js";
