import type { Member, Outcome } from "../predictive/fit.js";
import type { Evidence } from "../readings/evidence.js";
import type { Region } from "../region/region.js";
import type { Specification } from "../specification/specification.js";
import type { Columns, Control, Hyperparameters } from "../types.js";

export interface Task {
  readonly specification: Specification;
  readonly region: Region;
  readonly observations: Columns;
  /** The observations as rows, with no conditions imposed at points. There are none for a prior. */
  readonly evidence: Evidence;
  /** Values to keep instead of learning them. */
  readonly kept: Hyperparameters;
  /** The members of a fit to nearly the same task. Learning starts from the one with a candidate's label. */
  readonly nearby?: readonly Member[];
  /** Asks for one member with its `logPosterior`, as cheaply as can be: it will only be compared with others. */
  readonly quick?: boolean;
  /** Whether it is one of many at different values of constants, whose likelihoods must differ by those alone. */
  readonly isTrial?: boolean;
  /** Whether every candidate gets a part that breaks the law. `trialOf` and `learnMember` see to that. */
  readonly discrepancy?: boolean;
  /** How many readings are left out as suspects. They count in the choice of a prior, as they may return. */
  readonly setAside?: number;
  /** The noise levels that a prior of any shape has left. A kernel that leaves no more has missed nothing. */
  readonly unexplained?: Hyperparameters;
  readonly control: Control;
}

/** A way from a task to a model: it proposes priors, learns them and weighs them. */
export interface Recipe {
  /** Gives undefined for a task that is not its own, or hands it to the `later` recipes with what it has found out. */
  fit(task: Task, later: (task: Task) => Outcome): Outcome | undefined;
}
