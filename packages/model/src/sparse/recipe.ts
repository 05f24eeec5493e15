// Splines for many readings of a rough field, and wherever the problem asks for the sparse solver.

import { fitSplines, MAX_SPLINE_INPUTS, type SplineFit, type SplineForecast } from "@weylgp/sparse";
import type { ComponentSpec } from "../components/component.js";
import { ModelError } from "../errors.js";
import { fixedValue } from "../learning/kept.js";
import type { Recipe, Task } from "../learning/task.js";
import type { Outcome } from "../predictive/fit.js";
import { processOf } from "../prior/process.js";
import { rolesOf } from "../recipes/measured/roles.js";
import { designParts } from "../recipes/stated/recipe.js";
import type { Estimate, Warning } from "../types.js";
import type { WallsSpec } from "../walls/component.js";
import { fixedWalls } from "../walls/fixed.js";
import { count } from "../wording.js";
import { handOver, type SplinesSpec, supersede } from "./component.js";
import { keepsSpectra, keptSpectra, spectrumEstimates } from "./estimates.js";
import { type SplineForm, splinePrior } from "./spline-prior.js";

/** From this many readings on, splines are quicker than a dense prior on a rough field, and about as accurate. */
const MANY_READINGS = 1500;
/** Where the readings determine no more values than this, a kernel's short series holds them, and is more accurate. */
const SMOOTH_FREEDOM = 300;
/** Cells that are this much wider than the readings ask for lose accuracy that a user would notice. */
const NOTABLE_SHORTFALL = 1.5;

/** Why the sparse solver cannot take the task, and the way out; undefined if it can. */
function obstacleOf({ specification, evidence, kept, discrepancy, isTrial }: Task): string | undefined {
  const { problem, law, parts, collocated } = specification;
  if (parts.length > 1) return "cannot take a sum of priors or a change point";
  if (problem.kernel) return 'learns a spectrum in place of a kernel, so it cannot take "kernel"';
  if (problem.precision) return 'works in float64, so it cannot take "precision"';
  if (problem.discrepancy || discrepancy) return 'cannot take "discrepancy"';
  if (collocated.length > 0 || law.solutions || law.parametrization.columns === 0)
    return "needs equations that have a parametrization";
  if (law.structure?.periods.some((period) => period !== undefined)) return "cannot take periodic inputs";
  if (specification.quantities.some(({ scaled }) => scaled))
    return "takes no derived quantity whose coefficients are not rational";
  if (isTrial) return "cannot learn constants";
  if (law.inputs.length > MAX_SPLINE_INPUTS) return `takes at most ${MAX_SPLINE_INPUTS} inputs`;
  if ("ends" in evidence.sites && evidence.sites.ends) return "cannot take readings that are averages";
  const foreign = Object.keys(kept).find((name) => !/^(noise|(mode|trend|background)Variance)\b/.test(name));
  if (foreign && !keepsSpectra(kept))
    return `learns a spectrum in place of a kernel, so it cannot keep ${foreign}`;
  return undefined;
}

function explain({ posterior: { settings }, report }: SplineFit, isChosen: boolean): string {
  const cells = settings.breaks.map(({ length }) => length - 1).join(" × ");
  const reason = isChosen ? "The readings are many and the field is rough, so it" : "The field";
  const estimated = settings.coarseBreaks
    ? " The solver is iterative: standard deviations come from draws and scatter by about an eighth, and the likelihood is an estimate."
    : "";
  return `${reason} is made of splines of degree ${settings.degree} on ${cells} cells. The readings determine about ${Math.round(report.degreesOfFreedom)} of their ${count(report.coefficients, "coefficient")}.${estimated}`;
}

function warningsOf({ posterior, report: { shortfall } }: SplineFit): Warning[] {
  const warnings: Warning[] = [];
  if (shortfall > NOTABLE_SHORTFALL) {
    const message = `The readings show finer detail than the cells that time and memory allow. The constraints still hold, and the standard deviations allow for that detail, but the mean and the samples lack it. Fit a smaller domain to see it.`;
    warnings.push({ code: "truncated", message });
  }
  if (!posterior.converged) {
    const message =
      "The sparse solver's iterations stopped before they had converged, so do not trust the result where readings are scarce. Fit fewer readings, or a smaller domain.";
    warnings.push({ code: "not-converged", message });
  }
  return warnings;
}

/** The form of the splines, and the components that bring the modes, the background and the walls' mean. */
function designOf(task: Task): { form: SplineForm; around: readonly ComponentSpec[] } {
  const { law } = task.specification;
  const roles = rolesOf(law);
  const latents = law.weights.map((_, column) => roles.findIndex((role) => role.includes(column)));
  if (law.structure) {
    const walls: WallsSpec = { ...fixedWalls(task, 0, { type: "squared-exponential" }), terms: [] };
    const { placement, lengths } = walls;
    return { form: { latents, walls: lengths && { placement, lengths } }, around: [walls] };
  }
  const [{ features, envelope }] = designParts(task);
  return {
    form: { latents, envelope: envelope && { polynomial: envelope.polynomial, power: envelope.powers[0] } },
    around: features,
  };
}

/** Where splines were chosen rather than asked for, a smooth field goes on to the `later` recipes. */
function fitSparse(task: Task, isChosen: boolean, later: (task: Task) => Outcome): Outcome {
  const { specification, region, evidence, kept, control } = task;
  const { law, problem } = specification;
  const { form, around } = designOf(task);
  const process = processOf(specification, around, region.box);
  const placed = (kind: "noise" | "features") =>
    process.hyperparameters
      .flatMap((own) =>
        own.targets.filter((target) => target.kind === kind).map(({ index }) => ({ own, index })),
      )
      .sort((a, b) => a.index - b.index)
      .map(({ own }) => own);
  const [noises, variances] = [placed("noise"), placed("features")];
  const readings = { ...evidence, mean: process.mean(evidence.sites) };
  const spectra = keptSpectra(kept, law.inputs, Math.max(...form.latents) + 1);
  const isSmooth = ({ degreesOfFreedom }: SplineForecast) => isChosen && degreesOfFreedom <= SMOOTH_FREEDOM;
  const fit = fitSplines(
    splinePrior(form, { problem, law, quantities: process.quantities, box: region.box }, process.features),
    readings,
    {
      ...control,
      box: region.box,
      spectra,
      start: supersede(task.nearby?.[0].components ?? [])?.settings,
      noise: noises.map((own) => fixedValue(own, kept)),
      features: variances.map((own) => fixedValue(own, kept)),
    },
    isSmooth,
  );
  const handOn = ({ noise }: SplineForecast) =>
    later({ ...task, unexplained: Object.fromEntries(noises.map(({ name }, q) => [name, noise[q]])) });
  if (!("posterior" in fit)) return handOn(fit);
  const found = { degreesOfFreedom: fit.report.degreesOfFreedom, noise: fit.posterior.settings.noise };
  if (isSmooth(found)) {
    fit.posterior.free();
    return handOn(found);
  }

  const { posterior } = fit;
  const { settings } = posterior;
  const spec: SplinesSpec = { kind: "splines", ...form, settings };
  handOver(spec, posterior, readings, process.quantities.length);
  const isNoisy = new Uint8Array(noises.length);
  for (let row = 0; row < evidence.noise.length; row++) {
    if (Number.isNaN(evidence.noise[row])) isNoisy[evidence.sites.quantities[row]] = 1;
  }
  const estimate = (own: (typeof noises)[number], value: number): Estimate => ({
    name: own.name,
    value,
    source: own.given !== undefined ? "given" : fixedValue(own, kept) !== undefined ? "kept" : "learned",
  });
  const estimates = [
    ...spectrumEstimates(settings, law.inputs, spectra ? "kept" : "learned"),
    ...variances.map((own, group) => estimate(own, settings.features[group])),
    ...noises.flatMap((own, q) =>
      isNoisy[q] || !settings.learnedNoise[q] ? [estimate(own, settings.noise[q])] : [],
    ),
  ];
  const member = {
    label: "splines",
    specification,
    components: [spec, ...around],
    estimates,
    weight: 1,
    inflation: 1,
    converged: fit.report.converged,
    logPosterior: posterior.logLikelihood,
  };
  return { members: [member], choice: explain(fit, isChosen), warnings: warningsOf(fit) };
}

export const sparseRecipe: Recipe = {
  fit(task, later) {
    const { solver = "auto" } = task.specification.problem;
    const obstacle = obstacleOf(task);
    if (solver === "sparse" && obstacle)
      throw new ModelError(
        "incompatible",
        `The sparse solver ${obstacle}. Remove that, or choose another solver.`,
        ["solver"],
      );
    // A prior has no readings to place cells by, so it is a kernel's.
    if (obstacle || task.evidence.observed === 0) return undefined;
    if (solver === "sparse" || (solver === "auto" && keepsSpectra(task.kept)))
      return fitSparse(task, false, later);
    const isMany = task.evidence.observed + (task.setAside ?? 0) >= MANY_READINGS;
    return solver === "auto" && isMany ? fitSparse(task, true, later) : undefined;
  },
};
