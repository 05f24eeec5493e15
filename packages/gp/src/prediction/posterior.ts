// Translates between the caller's rows and the sorted ones of a solution, and guards what goes in and out.
import type { Retained } from "@weylgp/linalg";
import { type Tick, ticker } from "../control.js";
import type { Sites } from "../covariance.js";
import { notFinite, requireMemory } from "../errors.js";
import { scatter } from "../matrices/vectors.js";
import { checkCount, checkSites, demand } from "../readings/checks.js";
import { noiseVariances, type Screened } from "../readings/data.js";
import { byGroup } from "../readings/features.js";
import { describeRow } from "../readings/sites.js";
import { type Tiling, tileSites } from "../readings/tiles.js";
import type { Solution } from "../solvers/solution.js";
import { priorVariance } from "../solvers/system.js";
import type { Moments, Posterior, Readings } from "../types.js";
import { findContradictions } from "./contradictions.js";
import { covarianceMatrix, draw } from "./sample.js";

export function posteriorOf(screened: Screened, readings: Readings, held: Retained<Solution>): Posterior {
  let freed = false;
  const use = <T>(work: (solution: Solution) => T) => {
    demand(!freed, "The posterior was used after it was freed.");
    return held.use(work);
  };
  const { system, report, logLikelihood, featureWeights } = use((solution) => solution);
  const { prior, hyperparameters, tiling } = system;
  const tile = (sites: Sites) => {
    checkSites(sites, hyperparameters.noise.length);
    const { dimension } = readings.sites;
    demand(
      readings.values.length === 0 || sites.dimension === dimension,
      `The points must have ${dimension} coordinates like the readings, but have ${sites.dimension}.`,
    );
    return tileSites(prior.covariance, sites, tiling.axis);
  };
  return {
    report,
    logLikelihood,
    featureWeights: byGroup(prior, featureWeights),
    expansion() {
      const expansion = use((solution) => solution.expansion());
      return expansion.basis
        ? expansion
        : { weights: scatter(expansion.weights, tiling.origins, readings.values.length) };
    },
    noiseVariances() {
      const variances = scatter(
        noiseVariances(screened.all, hyperparameters, system.kernel),
        screened.all.tiling.origins,
      );
      for (const [i, row] of tiling.origins.entries()) variances[row] = system.noise[i];
      return variances;
    },
    mean(sites, control = {}) {
      const at = tile(sites);
      return unsort(
        use((solution) => solution.mean(at, ticker(control, "predicting"))),
        at,
      );
    },
    predict(sites, control = {}) {
      const at = tile(sites);
      const { mean, variance } = use((solution) => solution.moments(at, ticker(control, "predicting")));
      return { mean: unsort(mean, at), variance: unsort(variance, at) };
    },
    covariance(sites, control = {}) {
      const size = sites.quantities.length;
      requireMemory(2 * size * size, `The covariance matrix of ${size} values`, "Ask for fewer points.");
      const at = tile(sites);
      return use((solution) => {
        const matrix = covarianceMatrix(solution.joint(at, ticker(control, "predicting")));
        const rows = new Array<Float64Array>(size);
        for (const [i, origin] of at.origins.entries()) rows[origin] = unsort(matrix.row(i), at);
        return rows;
      });
    },
    sample(sites, { count, seed, ...control }) {
      checkCount("The number of samples", count, 0);
      const size = sites.quantities.length;
      // Each array costs about 32 entries beyond its own.
      requireMemory(
        count * (2 * size + 32),
        `Drawing ${count} samples of ${size} values`,
        "Ask for fewer of either.",
      );
      const [at, tick] = [tile(sites), ticker(control, "sampling")];
      return use((solution) => {
        const draws = draw(solution.joint(at, tick), at, count, seed, tick);
        return Array.from({ length: count }, (_, i) => unsort(draws.row(i), at));
      });
    },
    leaveOneOut: (control = {}) =>
      use((solution) => leaveOneOut(screened, solution, ticker(control, "predicting"))),
    contradictions: () => use((solution) => findContradictions(screened, readings, solution)),
    free() {
      held.free();
      freed = true;
    },
  };
}

function unsort(values: Float64Array, { sites, origins }: Tiling): Float64Array {
  const odd = values.findIndex((value) => !Number.isFinite(value));
  if (odd >= 0) throw notFinite(`The result ${describeRow(sites, odd)}`);
  return scatter(values, origins);
}

/** Rasmussen and Williams 2006, section 5.4.2. */
function leaveOneOut({ all, repeats }: Screened, solution: Solution, tick: Tick): Moments {
  const { system } = solution;
  const { origins } = all.tiling;
  // These are right for readings that a constraint fixes.
  const mean = new Float64Array(origins.length);
  const variance = scatter(noiseVariances(all, system.hyperparameters, system.kernel), origins);
  const [precisions, alpha] = [solution.precisions(tick), solution.alpha()];
  for (const [i, row] of system.tiling.origins.entries()) {
    // Rounding must not take the variance out of the range from the noise's to the prior's.
    const largest = system.noise[i] + priorVariance(system, i);
    variance[row] = Math.max(system.noise[i], 1 / Math.max(precisions[i], 1 / largest));
    mean[row] = system.values[i] - alpha[i] * variance[row];
  }
  for (const list of repeats) {
    const sum = list.reduce((total, i) => total + all.values[i], 0);
    for (const i of list) {
      mean[origins[i]] = (sum - all.values[i]) / (list.length - 1);
      variance[origins[i]] = 0;
    }
  }
  return { mean, variance };
}
