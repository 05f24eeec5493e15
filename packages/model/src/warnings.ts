// What a user should know about a model before trusting it.
import type { Contradiction, SolverReport } from "@weylgp/gp";
import { pointOfRow } from "./sites.js";
import type { State } from "./solution.js";
import { listRules } from "./survival.js";
import type { Estimate, Report, Warning } from "./types.js";
import { brief, count, describePoint } from "./wording.js";

/** Jitter below this is noise of less than a ten-thousandth of the prior's standard deviation. */
const HARMLESS_JITTER = 1e-8;

const ON_BOUND: readonly [RegExp, Estimate["bound"], string][] = [
  [
    /lengthscale\./,
    "upper",
    "The data show no variation on a shorter scale, so check the error bars far from them.",
  ],
  [/lengthscale\./, "lower", "The data look like noise along this input. Check its column and units."],
  [/^noise\./, "lower", 'The readings look exact. Give "noise" if they are not.'],
  [
    /^noise\./,
    "upper",
    "The prior cannot explain these readings. Check the equations, the walls and the columns.",
  ],
];

const others = (total: number, noun: string) =>
  total > 1 ? ` (and ${count(total - 1, `other ${noun}`)})` : "";

function contradictionWarnings({ blueprint, evidence }: State, found: readonly Contradiction[]): Warning[] {
  const { sites, values } = evidence;
  return (["prior", "readings"] as const).flatMap((cause): Warning[] => {
    const some = found.filter((one) => one.cause === cause && one.row < evidence.observed);
    if (some.length === 0) return [];
    const { row, excess } = some[0];
    const place = describePoint(blueprint.law.inputs, sites.points, pointOfRow(sites, row));
    const reading = `The reading ${blueprint.named[sites.quantities[row]].name} = ${values[row]} at ${place}${others(some.length, "reading")}`;
    const message =
      cause === "prior"
        ? `${reading} contradicts a wall or an equation by ${brief(Math.abs(excess))}. The constraint wins. Correct the reading or the constraint.`
        : `${reading} contradicts other readings by ${brief(Math.abs(excess))}, far more than the noise. Raise "noise", or leave it out to have it learned.`;
    return [{ code: "contradiction", message }];
  });
}

function learningWarnings({ estimates, converged, shortcut, evidence }: State): Warning[] {
  const warnings = estimates.flatMap(({ name, value, bound }): Warning[] => {
    // A variance that vanishes only says that the data do without that part.
    if (!bound || (bound === "lower" && /(^|\.)(variance|((mode|trend)Variance|slack)\.\d+)$/.test(name)))
      return [];
    const advice = ON_BOUND.find(([pattern, end]) => end === bound && pattern.test(name))?.[2];
    const message = `${name} ended on its ${bound} bound, ${brief(value)}. ${advice ?? "The data do not determine it. Give it a value."}`;
    return [{ code: "on-bound", message }];
  });
  const guessed = estimates.filter(
    ({ name, source }) => source === "default" && !/backgroundVariance\.\d+$/.test(name),
  );
  if (guessed.length > 0 && evidence.observed > 0) {
    const names = guessed.map(({ name }) => name).join(", ");
    const message = `${count(evidence.observed, "reading")} cannot determine ${names}. Guesses from the scales of the data stand in, so the error bars are guesses too. Give values or more data.`;
    warnings.push({ code: "not-learned", message });
  }
  if (shortcut) {
    const basis = shortcut === "blocks" ? "neighbourhoods taken as independent" : "a sample of the readings";
    const message = `The data are too many for one likelihood, so the hyperparameters were learned from ${basis}. The posterior uses all data together.`;
    warnings.push({ code: "learned-in-part", message });
  }
  if (!converged) {
    const message =
      "Learning stopped before it reached a maximum of the likelihood. Try another seed, or give some hyperparameters.";
    warnings.push({ code: "not-converged", message });
  }
  return warnings;
}

function priorWarnings({ blueprint }: State, collocation: Report["collocation"]): Warning[] {
  const messages = blueprint.parts.flatMap(({ law: { completeness } }) => {
    if (completeness.status === "complete") return [];
    const verdict =
      completeness.status === "incomplete"
        ? "is incomplete: some solutions are out of its reach, whatever the data"
        : "may be incomplete";
    return [`The prior obeys its constraints but ${verdict}. ${completeness.reason}`];
  });
  const warnings = [...new Set(messages)].map((message): Warning => ({ code: "incomplete", message }));
  for (const { label, absolute, relative } of collocation?.residuals ?? []) {
    const message = `The result is approximate: ${label} is imposed at ${count(collocation?.points ?? 0, "point")} only. Between them its residual reaches ${brief(absolute)}, or ${brief(relative)} of the size of its terms.`;
    warnings.push({ code: "approximate", message });
  }
  const lost = blueprint.parts.length > 1 ? listRules(blueprint).filter(({ exact }) => !exact) : [];
  if (lost.length > 0) {
    const labels = lost.map(({ constraint }) => constraint.label).join("; ");
    const message = `The combined prior does not guarantee: ${labels}. residuals() measures how far it is off.`;
    warnings.push({ code: "constraint-lost", message });
  }
  return warnings;
}

function regionWarnings({ blueprint, space, evidence: { sites, observed } }: State): Warning[] {
  if (blueprint.parts.every(({ law }) => law.region.length === 0)) return [];
  const { dimension, points, offsets } = sites;
  const outside = [...offsets.keys()].filter(
    (point) =>
      offsets[point] < observed &&
      space.isOutside(points.subarray(point * dimension, (point + 1) * dimension)),
  );
  if (outside.length === 0) return [];
  const place = describePoint(blueprint.law.inputs, points, outside[0]);
  const message = `The observation at ${place}${others(outside.length, "observation")} lies outside the region. It is used, and acts on the field through the wall. Remove it, or correct "region".`;
  return [{ code: "outside-region", message }];
}

function solverWarnings({ jitter, truncated, error }: SolverReport): Warning[] {
  const warnings: Warning[] = [];
  if (jitter > HARMLESS_JITTER) {
    const message = `Noise variances were raised to ${brief(jitter)} of the prior variance to keep the solve stable. Set "precision" to do without.`;
    warnings.push({ code: "jitter", message });
  }
  if (truncated) {
    const message = `The solver approximates the covariance to ${brief(error)}, which is not negligible next to the noise. The constraints still hold, but fine detail is lost. Fit fewer readings, or a smaller domain.`;
    warnings.push({ code: "truncated", message });
  }
  return warnings;
}

export function listWarnings(
  state: State,
  solver: SolverReport,
  contradictions: readonly Contradiction[],
  collocation: Report["collocation"],
): Warning[] {
  return [
    ...priorWarnings(state, collocation),
    ...contradictionWarnings(state, contradictions),
    ...regionWarnings(state),
    ...learningWarnings(state),
    ...solverWarnings(solver),
  ];
}
