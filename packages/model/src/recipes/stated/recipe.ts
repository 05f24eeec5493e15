// The prior that a problem states: one kernel for each part, with what it leaves out learned by maximum likelihood.
import { keptValue } from "../../learning/kept.js";
import { type Effort, learnMember, trialOf } from "../../learning/learn-member.js";
import { surveyData } from "../../learning/survey.js";
import type { Recipe, Task } from "../../learning/task.js";
import { bestOf, type Member } from "../../predictive/fit.js";
import { interleave } from "../../readings/table.js";
import type { Estimate, Hyperparameters } from "../../types.js";
import { fixedWalls } from "../../walls/fixed.js";
import { designPart, envelopeName, type PartDesign, statedComponents } from "./components.js";
import { statedStarts } from "./guesses.js";
import { isExterior } from "./obstacles.js";

/** Three standard errors of a noise level from 3,000 readings. The few hundred that restarts see could not show less. */
const NOISE_SLACK = 1.04;

/** The readings tell on which side of a round wall the field lives. */
export function designParts(task: Task): PartDesign[] {
  const points = interleave(task.observations, task.specification.law.inputs);
  return task.specification.parts.map((part, k) => {
    const design = designPart(part, k, isExterior(part.law, points));
    if (!part.law.structure) return design;
    return { ...design, features: [], envelope: undefined, walls: fixedWalls(task, k, design.kernel) };
  });
}

/** The powers that each part's envelope may have. */
export function envelopeChoices({ kept }: Task, designs: readonly PartDesign[]): (readonly number[])[] {
  return designs.map((design) => {
    // A variance that is kept without a power was meant for the plain prior.
    const isPinned = design.variances.some((name) => keptValue(kept, name) !== undefined);
    const power = keptValue(kept, envelopeName(design)) ?? (isPinned ? 0 : undefined);
    return design.envelope ? (power === undefined ? design.envelope.powers : [power]) : [0];
  });
}

/** Tries each part's powers of its envelope in turn. */
export function chooseEnvelopes(
  task: Task,
  designs: readonly PartDesign[],
  learnWith: (powers: readonly number[]) => Member,
): Member {
  const choices = envelopeChoices(task, designs);
  let powers = choices.map(([first]) => first);
  let best = learnWith(powers);
  for (const [part, [, ...others]] of choices.entries()) {
    for (const power of others) {
      if (best.logPosterior === undefined) break;
      const rival = learnWith(powers.with(part, power));
      if ((rival.logPosterior ?? -Infinity) > best.logPosterior)
        [best, powers] = [rival, powers.with(part, power)];
    }
  }
  const envelopes = designs.flatMap((design, k): Estimate[] => {
    const source = choices[k].length === 1 ? "kept" : best.logPosterior === undefined ? "default" : "learned";
    return design.envelope ? [{ name: envelopeName(design), value: powers[k], source }] : [];
  });
  return { ...best, estimates: [...best.estimates, ...envelopes] };
}

export function learnStated(task: Task, collocation?: Float64Array, effort: Effort = {}): Member {
  const designs = designParts(task);
  const { specification } = task;
  return chooseEnvelopes(task, designs, (powers) => {
    const trial = trialOf(task, {
      label: "stated",
      specification,
      components: statedComponents(designs, powers),
      collocation,
    });
    const isOpen = trial.process.hyperparameters.some(
      (own) => own.kind !== "noise" && trial.fixed(own) === undefined,
    );
    const survey = isOpen ? surveyData(trial) : undefined;
    const members = statedStarts(trial, survey, effort.scored).map((guesses) =>
      learnMember(trial, guesses, { unscored: survey?.vanishing, ...effort }),
    );
    return bestOf(members);
  });
}

/** Restarts guard against a fine signal that passes for noise. This member has left none. */
function explainsAll({ estimates }: Member, unexplained: Hyperparameters): boolean {
  const levels = estimates.filter(
    ({ name, source }) => source === "learned" && Object.hasOwn(unexplained, name),
  );
  return levels.length > 0 && levels.every(({ name, value }) => value <= NOISE_SLACK * unexplained[name]);
}

export const statedRecipe: Recipe = {
  fit(task) {
    const { unexplained } = task;
    const first = unexplained && learnStated(task, undefined, { restarts: 0 });
    return { members: [first && explainsAll(first, unexplained) ? first : learnStated(task)] };
  },
};
