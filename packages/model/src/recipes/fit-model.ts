import { baseKernel } from "@weylgp/kernel";
import { fitWithAverages } from "../averages/resolution.js";
import { withEnds } from "../averages/spans.js";
import { fitWithConstants } from "../constants/fit.js";
import { checkKept, keptValue, listEstimates } from "../learning/kept.js";
import type { Task } from "../learning/task.js";
import { type Fit, type Outcome, usedObservations } from "../predictive/fit.js";
import { gatherEvidence } from "../readings/evidence.js";
import { own } from "../readings/table.js";
import { chooseDomain } from "../region/domain.js";
import { Region } from "../region/region.js";
import { lawWarnings } from "../screening/law-test.js";
import { screenedOutcome } from "../screening/screen.js";
import type { Specification } from "../specification/specification.js";
import type { Columns, ConditionOptions, Estimate, Hyperparameters } from "../types.js";
import { RECIPES } from "./registry.js";

/** The noise that the problem gives as a share of each quantity's standard deviation over its readings. */
function relativeNoise(
  { problem: { relativeNoise: shares }, listed }: Specification,
  observations: Columns,
): Hyperparameters {
  const levels = listed.quantities.flatMap((name) => {
    const share = typeof shares === "object" ? own(shares, name) : shares;
    const values =
      share === undefined ? undefined : own(observations, name)?.filter((value) => !Number.isNaN(value));
    if (share === undefined || !values?.length) return [];
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
    return [[`noise.${name}`, share * (spread || Math.abs(mean))]];
  });
  return Object.fromEntries(levels);
}

export function taskOf(
  specification: Specification,
  observations: Columns,
  { hyperparameters, signal, onProgress }: ConditionOptions,
  region = new Region(
    specification,
    chooseDomain(specification, withEnds(observations, specification.law.inputs)),
    observations,
  ),
): Task {
  const evidence = gatherEvidence(specification, observations);
  region.checkDefined(evidence.sites.points);
  const kept = { ...hyperparameters, ...relativeNoise(specification, observations) };
  const { discrepancy } = specification.problem;
  return {
    specification,
    region,
    observations,
    evidence,
    kept,
    discrepancy,
    control: { signal, onProgress },
  };
}

export function followRecipe(task: Task, [first, ...others] = RECIPES): Outcome {
  if (!first) throw new RangeError("Expected a recipe for every task.");
  const later = (own: Task) => followRecipe(own, others);
  return first.fit(task, later) ?? later(task);
}

/** What is neither given nor kept. Where nothing is, every reading is used as it stands. */
function openValues({ specification, evidence, kept }: Task): { noise: boolean; kernel: boolean } {
  const { problem, parts, named } = specification;
  const { noise } = problem;
  const isOpen = named.map(({ name }) => {
    const given = Array.isArray(noise)
      ? noise[problem.outputs.indexOf(name)]
      : typeof noise === "object"
        ? own(noise, name)
        : noise;
    return (given ?? keptValue(kept, `noise.${name}`)) === undefined;
  });
  return {
    noise: evidence.noise.some((sd, row) => Number.isNaN(sd) && isOpen[evidence.sites.quantities[row]]),
    kernel: parts.some(({ problem, law, prefix }) =>
      baseKernel(problem.kernel, law.inputs, law.listed.inputs).parameters.some(
        ({ name, given }) => (given ?? keptValue(kept, prefix + name)) === undefined,
      ),
    ),
  };
}

/** Chooses everything that the problem leaves open. */
export function fitModel(
  specification: Specification,
  observations: Columns,
  options: ConditionOptions,
): Fit {
  const task = taskOf(specification, observations, options);
  const { region, kept } = task;
  const { outliers } = specification.problem;
  const open = openValues(task);
  const isKept = (keptValue(kept, "screening") ?? 0) > 0;
  const taskFor = (used: Columns) => taskOf(specification, used, options, region);
  const outcome = screenedOutcome(task, {
    // Averages from one point are no repeats.
    repeats: (open.noise || isKept) && !task.evidence.sites.ends,
    outliers:
      task.evidence.observed > 0 &&
      outliers !== "keep" &&
      (open.noise || open.kernel || isKept || outliers === "auto"),
    taskFor,
    solve: (own) => fitWithAverages(own, (resolved) => fitWithConstants(resolved, followRecipe)),
  });
  const names = listEstimates(outcome.members).map(({ name }) => name);
  checkKept(kept, [...new Set([...names, ...specification.named.map(({ name }) => `noise.${name}`)])]);

  const likeliest = outcome.parameters && outcome.members[0].specification;
  const settled = likeliest
    ? { specification: likeliest, region: new Region(likeliest, region.box, observations) }
    : { specification, region };
  const fit = { ...settled, observations, ...outcome };
  const isScreened = outcome.outliers !== undefined || outcome.repeats !== undefined;
  const used = isScreened ? taskFor(usedObservations(fit, fit.outliers)) : task;
  // With this among the hyperparameters that are passed on, the same readings are set aside again.
  const marker: Estimate[] = isScreened
    ? [{ name: "screening", value: 1, source: isKept ? "kept" : "learned" }]
    : [];
  const relative = relativeNoise(specification, observations);
  const members = outcome.members.map((member, k) => ({
    ...member,
    estimates: [
      ...member.estimates.map(
        (estimate): Estimate =>
          Object.hasOwn(relative, estimate.name) ? { ...estimate, source: "given" } : estimate,
      ),
      ...(k === 0 ? marker : []),
    ],
  }));
  const warnings = [
    ...(outcome.warnings ?? []),
    ...(used.evidence.sites.ends ? [] : lawWarnings({ ...used, ...settled }, outcome, followRecipe)),
  ];
  return { ...fit, members, ...(warnings.length > 0 && { warnings }) };
}
