import type { Blueprint } from "./blueprint.js";
import { collocationPoints } from "./collocation.js";
import { chooseDomain } from "./domain.js";
import { estimate } from "./learning.js";
import { gatherEvidence } from "./sites.js";
import { type State, solverOptions } from "./solution.js";
import { Space } from "./space.js";
import { interleave } from "./table.js";
import type { Columns, ConditionOptions } from "./types.js";

/** Chooses everything that the problem leaves open. */
export function fitState(prior: Blueprint, observations: Columns, options: ConditionOptions): State {
  options.signal?.throwIfAborted();
  const blueprint = prior.facing(interleave(observations, prior.law.inputs));
  const space = new Space(blueprint, chooseDomain(blueprint, observations));
  const collocation = collocationPoints(blueprint, space);
  const evidence = gatherEvidence(blueprint, observations, collocation);
  space.checkDefined(evidence.sites.points);
  const kept = options.hyperparameters ?? {};
  const estimates = estimate({
    blueprint,
    space,
    evidence,
    kept,
    options: solverOptions(blueprint, space, options),
  });
  return { blueprint, space, observations, collocation, evidence, ...estimates };
}
