import { retain } from "@weylgp/linalg";
import { recruit } from "@weylgp/linalg/internal";
import { ticker } from "./control.js";
import { notFinite } from "./errors.js";
import { posteriorOf } from "./prediction/posterior.js";
import { checkHyperparameters, checkOptions, checkReadings } from "./readings/checks.js";
import { type Screened, screen } from "./readings/data.js";
import { NO_SITES } from "./readings/sites.js";
import { solve } from "./solvers/choose.js";
import { solveDecimal } from "./solvers/decimal.js";
import { likelihoodOf } from "./solvers/solution.js";
import { systemOf } from "./solvers/system.js";
import type { Hyperparameters, Likelihood, Posterior, Prior, Readings, SolverOptions } from "./types.js";

/** Of a low-rank solver. Any other takes more operations. */
const TYPICAL_RANK = 400;

export function checkAndScreen(
  prior: Prior,
  hyperparameters: Hyperparameters,
  readings: Readings,
  options: SolverOptions,
): Screened {
  checkHyperparameters(prior, hyperparameters);
  checkReadings(readings, hyperparameters.noise.length);
  checkOptions(options);
  // Workers start while the readings are sorted.
  recruit(readings.values.length * Math.min(readings.values.length, TYPICAL_RANK) ** 2);
  return screen(prior, hyperparameters, readings);
}

/**
 * The process given the readings; without any, the prior. The same arguments give the same numbers.
 * @throws InferenceError for arguments that do not fit together, and for work too large for memory.
 */
export function condition(
  prior: Prior,
  hyperparameters: Hyperparameters,
  readings: Readings = { sites: NO_SITES, values: new Float64Array() },
  options: SolverOptions = {},
): Posterior {
  const tick = ticker(options, "conditioning");
  const screened = checkAndScreen(prior, hyperparameters, readings, options);
  const system = systemOf(screened.used, hyperparameters, tick);
  const held = retain(() =>
    options.precision ? solveDecimal(system, options.precision) : solve(system, options),
  );
  if (held.use((solution) => Number.isFinite(solution.logLikelihood)))
    return posteriorOf(screened, readings, held);
  held.free();
  throw notFinite("The likelihood of the readings");
}

/**
 * The log marginal likelihood and its gradient, always in float64.
 * @throws InferenceError as {@link condition} does.
 */
export function logLikelihood(
  prior: Prior,
  hyperparameters: Hyperparameters,
  readings: Readings,
  options: SolverOptions = {},
): Likelihood {
  const tick = ticker(options, "conditioning");
  const { used } = checkAndScreen(prior, hyperparameters, readings, options);
  const likelihood = likelihoodOf(solve(systemOf(used, hyperparameters, tick), options));
  if (!Number.isFinite(likelihood.value)) throw notFinite("The likelihood of the readings");
  return likelihood;
}
