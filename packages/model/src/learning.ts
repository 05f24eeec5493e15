// Fills in the hyperparameters that a problem leaves out.
import { learn, type SolverOptions, type Unknown } from "@weylgp/gp";
import type { Blueprint, Part } from "./blueprint.js";
import { checkKept, envelopeName, keptValue, listSlots, type Slot, toLists } from "./parameters.js";
import { type Evidence, uniformSites } from "./sites.js";
import type { Space } from "./space.js";
import { chooseStarts, type Start } from "./starts.js";
import type { Estimate, Hyperparameters } from "./types.js";

const PROBE_POINTS = 128;
/** Fewer than usual, as each step solves for all collocation points twice. */
const RESTARTS_WITH_COLLOCATION = 2;

export interface Estimates {
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
  /** What stood in for the likelihood, if the data were too many for it. */
  readonly shortcut?: "blocks" | "subset";
}

interface Task {
  readonly blueprint: Blueprint;
  readonly space: Space;
  readonly evidence: Evidence;
  readonly kept: Hyperparameters;
  readonly options: SolverOptions;
  /** Whether the likelihood is that of the collocation points too, or that of the readings given them. */
  readonly scored?: "all" | "readings";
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
function maximize(task: Task, powers: readonly number[]): Outcome {
  const { blueprint, space, evidence, kept, options, scored = "readings" } = task;
  const { law, problem } = blueprint;
  const slots = listSlots(blueprint);
  const process = blueprint.process(space.box, powers);
  const fixed = ({ given, name }: Slot) => given ?? keptValue(kept, name);
  const probes = uniformSites(space.interior(PROBE_POINTS), law.inputs.length, [...law.outputs.keys()]);
  const starts = chooseStarts({ process, slots, fixed, evidence, probes, widths: space.widths, scored });
  const groups = groupUnknowns(starts);
  const first = Object.fromEntries(starts.map(({ slot, value }) => [slot.name, value]));
  const imposed = scored === "all" ? 0 : evidence.values.length - evidence.observed;
  const given = imposed > 0 ? new Int32Array(imposed).map((_, k) => evidence.observed + k) : undefined;
  const learned =
    groups.length === 0
      ? undefined
      : learn(
          process,
          toLists(slots, first, process.quantities.length),
          groups.map(({ unknown }) => unknown),
          { ...evidence, mean: process.mean(evidence.sites) },
          { ...options, seed: problem.seed, given, restarts: given && RESTARTS_WITH_COLLOCATION },
        );
  const estimates = starts.map((start): Estimate => {
    const { name, list, index } = start.slot;
    if (learned && start.range) {
      const { bound } = learned.unknowns[groups.findIndex(({ members }) => members.includes(start))];
      return {
        name,
        value: learned.hyperparameters[list][index],
        source: "learned",
        ...(bound && { bound }),
      };
    }
    const source =
      start.slot.given !== undefined ? "given" : fixed(start.slot) === undefined ? "default" : "kept";
    return { name, value: start.value, source };
  });
  const { converged = true, method, logLikelihood } = learned ?? {};
  return {
    estimates,
    converged,
    logLikelihood,
    shortcut: method === "blocks" || method === "subset" ? method : undefined,
  };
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
 * Collocation points are no random readings, and outnumber the real ones: their joint likelihood can be greatest for a
 * field of zero, with the data as noise. So it settles only the slack, and the rest follows from the likelihood of the
 * readings given the equations, if there are enough readings.
 */
function learnAroundCollocation(task: Task): Outcome {
  const joint = chooseEnvelopes({ ...task, scored: "all" });
  const slacks = joint.estimates.filter(({ name }) => name.startsWith("slack."));
  const kept = {
    slack: 0,
    ...task.kept,
    ...Object.fromEntries(slacks.map(({ name, value }) => [name, value])),
  };
  const conditional = chooseEnvelopes({ ...task, kept });
  if (conditional.logLikelihood === undefined) return joint;
  const others = conditional.estimates.filter(({ name }) => !name.startsWith("slack."));
  return { ...conditional, estimates: [...others, ...slacks] };
}

export function estimate(task: Task): Estimates {
  checkKept(task.kept, listSlots(task.blueprint));
  const learner = task.blueprint.collocated.length > 0 ? learnAroundCollocation : chooseEnvelopes;
  const { estimates, converged, shortcut } = learner(task);
  return { estimates, converged, shortcut };
}
