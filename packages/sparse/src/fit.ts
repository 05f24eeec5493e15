import { type Control, InferenceError, type Readings } from "@weylgp/gp";
import { ticker } from "@weylgp/gp/internal";
import { tabulate } from "./basis/queries.js";
import { widened } from "./basis/widening.js";
import { Ladder } from "./learning/ladder.js";
import { frameOf } from "./learning/start.js";
import { conditionOn, SplinePosterior } from "./posterior.js";
import type { Data } from "./solvers/regression.js";
import type {
  Frame,
  SplineForecast,
  SplineOptions,
  SplinePrior,
  SplineReport,
  SplineSettings,
} from "./types.js";

/** A cell has (degree + 1)ᵈ splines, which beyond this is more than a dense solver's row. */
export const MAX_SPLINE_INPUTS = 4;

export interface SplineFit {
  readonly posterior: SplinePosterior;
  readonly report: SplineReport;
}

function check({ dimension, latents }: SplinePrior, { sites, values }: Readings): void {
  const demand = (holds: boolean, message: string) => {
    if (!holds) throw new InferenceError("invalid-input", message);
  };
  demand(
    dimension >= 1 && dimension <= MAX_SPLINE_INPUTS,
    `The sparse solver takes one to ${MAX_SPLINE_INPUTS} inputs, not ${dimension}.`,
  );
  demand(
    sites.dimension === dimension,
    `The readings have ${sites.dimension} inputs, but the prior has ${dimension}.`,
  );
  demand(latents.length > 0, "The sparse solver needs at least one latent process.");
  demand(
    values.length > 0 && values.length === sites.quantities.length,
    "The sparse solver needs readings, with one value for each row of their sites.",
  );
  demand(
    values.every(Number.isFinite) && sites.points.every(Number.isFinite),
    "Every reading's value and position must be finite.",
  );
}

function dataOf(prior: SplinePrior, { sites, values, mean, noise }: Readings, frame: Frame): Data {
  return {
    prior,
    queries: tabulate(prior, frame, sites),
    values: mean ? values.map((value, row) => value - mean[row]) : values,
    noise: noise?.every(Number.isNaN) ? undefined : noise,
  };
}

/**
 * Learns the spectra, the noise and the cells from all readings, and conditions on them.
 * @throws InferenceError for bad readings, and MemoryLimitError if they do not fit.
 */
export function fitSplines(prior: SplinePrior, readings: Readings, options?: SplineOptions): SplineFit;
/** The same, but stops at the forecast from a window of the readings if that `isEnough`. */
export function fitSplines(
  prior: SplinePrior,
  readings: Readings,
  options: SplineOptions,
  isEnough: (forecast: SplineForecast) => boolean,
): SplineFit | SplineForecast;
export function fitSplines(
  prior: SplinePrior,
  readings: Readings,
  options: SplineOptions = {},
  isEnough: (forecast: SplineForecast) => boolean = () => false,
): SplineFit | SplineForecast {
  check(prior, readings);
  const start = options.start && widened(options.start, readings.sites);
  const frame = start?.frame ?? frameOf(readings.sites, options.box);
  const data = dataOf(prior, readings, frame);
  const tick = ticker(options, "learning");
  let steps = 0;
  const ladder = new Ladder(data, frame, options, () => tick(steps++, steps + 10));
  const top = start ? ladder.resume(start) : ladder.climb(isEnough);
  if (!("posterior" in top)) return top;
  return { posterior: new SplinePosterior(data, top.settings, top.posterior), report: top.report };
}

/** The posterior for settings that were learned before, from these readings or others. */
export function conditionSplines(
  prior: SplinePrior,
  readings: Readings,
  settings: SplineSettings,
  control: Control = {},
): SplinePosterior {
  check(prior, readings);
  const data = dataOf(prior, readings, settings.frame);
  const covering = widened(settings, readings.sites);
  return new SplinePosterior(data, covering, conditionOn(data, covering, control));
}
