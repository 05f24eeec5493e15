// Fills in the hyperparameters that a problem leaves out.
import { learn, type SolverOptions, type Unknown } from "@weylgp/gp";
import type { Blueprint, Part } from "./blueprint.js";
import { checkKept, envelopeName, keptValue, listSlots, type Slot, toLists } from "./parameters.js";
import { type Evidence, observedPart, uniformSites } from "./sites.js";
import type { Space } from "./space.js";
import { chooseStarts, type Start } from "./starts.js";
import type { Estimate, Hyperparameters } from "./types.js";

const PROBE_POINTS = 128;

export interface Estimates {
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
  /** Whether the data were too many for one likelihood, and were cut into independent neighbourhoods. */
  readonly inBlocks?: boolean;
}

interface Task {
  readonly blueprint: Blueprint;
  readonly space: Space;
  readonly evidence: Evidence;
  readonly kept: Hyperparameters;
  readonly options: SolverOptions;
}

interface Outcome extends Estimates {
  /** Undefined if nothing was learned. */
  readonly logLikelihood: number | undefined;
}

/** The slacks are learned as one, or an equation that the mean obeys would pay for shrinking the field to nothing. */
function groupUnknowns(starts: readonly Start[]): { members: Start[]; unknown: Unknown }[] {
  const free = starts.filter(({ range }) => range);
  const slacks = free.filter(({ slot }) => slot.kind === "slack");
  return [...free.filter((start) => !slacks.includes(start)).map((start) => [start]), slacks].flatMap(
    (members) => {
      const range = members[0]?.range;
      const targets = members.map(({ slot }) => ({ kind: slot.list, index: slot.index }));
      return range ? [{ members, unknown: { ...range, targets } }] : [];
    },
  );
}

/** With a power of the envelope for each part. */
function maximize({ blueprint, space, evidence, kept, options }: Task, powers: readonly number[]): Outcome {
  const { law, problem } = blueprint;
  const slots = listSlots(blueprint);
  const process = blueprint.process(space.box, powers);
  const fixed = ({ given, name }: Slot) => given ?? keptValue(kept, name);
  const probes = uniformSites(space.interior(PROBE_POINTS), law.inputs.length, [...law.outputs.keys()]);
  const starts = chooseStarts({ process, slots, fixed, evidence, probes, widths: space.widths });
  const groups = groupUnknowns(starts);
  const first = Object.fromEntries(starts.map(({ slot, value }) => [slot.name, value]));
  const learned =
    groups.length === 0
      ? undefined
      : learn(
          process,
          toLists(slots, first, process.quantities.length),
          groups.map(({ unknown }) => unknown),
          { ...evidence, mean: process.mean(evidence.sites) },
          { ...options, seed: problem.seed },
        );
  const estimates = starts.map((start): Estimate => {
    const { name, list, index, given } = start.slot;
    if (learned && start.range) {
      const { bound } = learned.unknowns[groups.findIndex(({ members }) => members.includes(start))];
      return {
        name,
        value: learned.hyperparameters[list][index],
        source: "learned",
        ...(bound && { bound }),
      };
    }
    const source = given !== undefined ? "given" : fixed(start.slot) === undefined ? "default" : "kept";
    return { name, value: start.value, source };
  });
  const { converged = true, method, logLikelihood } = learned ?? {};
  return { estimates, converged, logLikelihood, inBlocks: method === "blocks" };
}

/** Tries each part's powers of its envelope in turn. */
function chooseEnvelopes(task: Task): Outcome {
  const { blueprint, kept } = task;
  // A variance that is kept without a power was meant for the plain prior.
  const isPinned = ({ kernel, prefix }: Part) =>
    kernel.parameters.some(
      ({ kind, name }) => kind === "variance" && keptValue(kept, prefix + name) !== undefined,
    );
  const choices = blueprint.parts.map((part) => {
    const power = keptValue(kept, envelopeName(part)) ?? (isPinned(part) ? 0 : undefined);
    return part.envelope ? (power === undefined ? part.envelope.powers : [power]) : [0];
  });
  let powers = choices.map(([first]) => first);
  let best = maximize(task, powers);
  for (const [part, [, ...others]] of choices.entries()) {
    for (const power of others) {
      if (best.logLikelihood === undefined) break;
      const rival = maximize(task, powers.with(part, power));
      if ((rival.logLikelihood ?? -Infinity) > best.logLikelihood)
        [best, powers] = [rival, powers.with(part, power)];
    }
  }
  const envelopes = blueprint.parts.flatMap((part, index): Estimate[] => {
    const source =
      choices[index].length === 1 ? "kept" : best.logLikelihood === undefined ? "default" : "learned";
    return part.envelope ? [{ name: envelopeName(part), value: powers[index], source }] : [];
  });
  return { ...best, estimates: [...best.estimates, ...envelopes] };
}

/**
 * Collocation points are no random readings, and outnumber the real ones: their joint likelihood is greatest for a
 * field of zero, with the data as noise. So the readings alone decide, if there are enough, and then the slack.
 */
function learnAroundCollocation(task: Task): Outcome {
  const first = chooseEnvelopes({ ...task, evidence: observedPart(task.evidence) });
  if (first.logLikelihood === undefined) return chooseEnvelopes(task);
  const values = Object.fromEntries(first.estimates.map(({ name, value }) => [name, value]));
  const second = chooseEnvelopes({ ...task, kept: values });
  const slacks = second.estimates.filter(({ name }) => !Object.hasOwn(values, name));
  return {
    ...first,
    estimates: [...first.estimates, ...slacks],
    converged: first.converged && second.converged,
  };
}

export function estimate(task: Task): Estimates {
  checkKept(task.kept, listSlots(task.blueprint));
  const learner = task.blueprint.collocated.length > 0 ? learnAroundCollocation : chooseEnvelopes;
  const { estimates, converged, inBlocks } = learner(task);
  return { estimates, converged, inBlocks };
}
