export type { Derivation, Formula } from "./derivation.js";
export { deriveLaw } from "./derive.js";
export { describeLaw } from "./describe.js";
export { ProblemError } from "./errors.js";
export { formatDerivation } from "./format.js";
export { type Intersection, intersect } from "./intersect.js";
export type {
  AutonomousQuantity,
  Completeness,
  Constraint,
  Field,
  Law,
  LawProblem,
  LinearForm,
  Mode,
  Path,
  RoundWall,
} from "./law.js";
export { restoreLaw, type SavedLaw, saveLaw } from "./saved.js";
export type { DeriveOptions } from "./work.js";
