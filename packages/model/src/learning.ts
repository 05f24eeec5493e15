// Fills in the hyperparameters that a problem leaves out.
import { type Learned, learn, type SolverOptions } from "@weylgp/gp";
import type { Blueprint } from "./blueprint.js";
import { checkKept, envelopeName, keptValue, listSlots, type Slot, toLists } from "./parameters.js";
import { type Evidence, uniformSites } from "./sites.js";
import type { Space } from "./space.js";
import { chooseStarts, type Start } from "./starts.js";
import type { Estimate, Hyperparameters } from "./types.js";

const PROBE_POINTS = 128;
/** The powers of the envelope among which the likelihood chooses. The first is the default. */
const POWERS = [1, 2];

export interface Estimates {
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
}

interface Attempt {
  readonly powers: readonly number[];
  readonly starts: readonly Start[];
  readonly learned: Learned | undefined;
}

export function estimate(
  blueprint: Blueprint,
  space: Space,
  evidence: Evidence,
  kept: Hyperparameters,
  options: SolverOptions,
): Estimates {
  const { parts, law, problem } = blueprint;
  const slots = listSlots(blueprint);
  checkKept(kept, slots);
  const fixed = ({ given, name }: Slot) => given ?? keptValue(kept, name);
  const probes = uniformSites(space.interior(PROBE_POINTS), law.inputs.length, [...law.outputs.keys()]);

  const attempt = (powers: readonly number[]): Attempt => {
    const process = blueprint.process(space.box, powers);
    const starts = chooseStarts({ process, slots, fixed, evidence, probes, widths: space.widths });
    const unknowns = starts.flatMap(({ slot: { list, index }, range }) =>
      range ? [{ ...range, targets: [{ kind: list, index }] }] : [],
    );
    if (unknowns.length === 0) return { powers, starts, learned: undefined };
    const first = Object.fromEntries(starts.map(({ slot, value }) => [slot.name, value]));
    const readings = { ...evidence, mean: process.mean(evidence.sites) };
    const lists = toLists(slots, first, process.quantities.length);
    return {
      powers,
      starts,
      learned: learn(process, lists, unknowns, readings, { ...options, seed: problem.seed }),
    };
  };

  // A variance that is kept without a power was meant for the plain prior.
  const keptPowers = parts.map((part, index) => {
    const isPinned = slots.some(
      (slot) => slot.part === index && slot.kind === "variance" && fixed(slot) !== undefined,
    );
    return part.envelope ? (keptValue(kept, envelopeName(part)) ?? (isPinned ? 0 : undefined)) : 0;
  });
  let best = attempt(keptPowers.map((power) => power ?? POWERS[0]));
  for (const index of parts.keys()) {
    for (const power of keptPowers[index] === undefined && best.learned ? POWERS.slice(1) : []) {
      const rival = attempt(best.powers.with(index, power));
      if (rival.learned && best.learned && rival.learned.logLikelihood > best.learned.logLikelihood)
        best = rival;
    }
  }

  const { starts, learned, powers } = best;
  const unknowns = starts.filter(({ range }) => range);
  const values = starts.map((start): Estimate => {
    const { slot, value } = start;
    const found = learned?.unknowns[unknowns.indexOf(start)];
    if (found)
      return {
        name: slot.name,
        value: found.value,
        source: "learned",
        ...(found.bound && { bound: found.bound }),
      };
    const source = slot.given !== undefined ? "given" : fixed(slot) === undefined ? "default" : "kept";
    return { name: slot.name, value, source };
  });
  const envelopes = parts.flatMap((part, index): Estimate[] => {
    const source = keptPowers[index] !== undefined ? "kept" : learned ? "learned" : "default";
    return part.envelope ? [{ name: envelopeName(part), value: powers[index], source }] : [];
  });
  return { estimates: [...values, ...envelopes], converged: learned?.converged ?? true };
}
