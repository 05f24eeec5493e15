// Translates between the caller's rows and the sorted ones of a solution, and guards what goes in and out.
import { scoped } from "@weylgp/linalg";
import { findContradictions } from "./contradictions.js";
import { type Tick, ticker } from "./control.js";
import type { Sites } from "./covariance.js";
import { noiseVariances, type Screened } from "./data.js";
import { notFinite, requireMemory } from "./errors.js";
import { byGroup } from "./features.js";
import { covarianceMatrix, draw } from "./sample.js";
import { describeRow } from "./sites.js";
import type { Solution } from "./solution.js";
import { priorVariance } from "./system.js";
import { type Tiling, tileSites } from "./tiles.js";
import type { Moments, Posterior, Readings } from "./types.js";
import { checkCount, checkSites, demand } from "./validate.js";
import { scatter } from "./vectors.js";

export function posteriorOf(screened: Screened, readings: Readings, solution: Solution): Posterior {
  const { prior, hyperparameters, tiling } = solution.system;
  let freed = false;
  const live = () => {
    demand(!freed, "The posterior was used after it was freed.");
    return solution;
  };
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
    report: solution.report,
    logLikelihood: solution.logLikelihood,
    featureWeights: byGroup(prior, solution.featureWeights),
    expansion() {
      const expansion = live().expansion();
      return expansion.basis
        ? expansion
        : { weights: scatter(expansion.weights, tiling.origins, readings.values.length) };
    },
    noiseVariances() {
      const variances = scatter(noiseVariances(screened.all, hyperparameters), screened.all.tiling.origins);
      for (const [i, row] of tiling.origins.entries()) variances[row] = solution.system.noise[i];
      return variances;
    },
    mean(sites, control = {}) {
      const at = tile(sites);
      return unsort(live().mean(at, ticker(control, "predicting")), at);
    },
    predict(sites, control = {}) {
      const at = tile(sites);
      const { mean, variance } = live().moments(at, ticker(control, "predicting"));
      return { mean: unsort(mean, at), variance: unsort(variance, at) };
    },
    covariance(sites, control = {}) {
      const size = sites.quantities.length;
      requireMemory(2 * size * size, `The covariance matrix of ${size} values`, "Ask for fewer points.");
      const at = tile(sites);
      return scoped(() => {
        const matrix = covarianceMatrix(live().joint(at, ticker(control, "predicting")));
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
      return scoped(() => {
        const draws = draw(live().joint(at, tick), at, count, seed, tick);
        return Array.from({ length: count }, (_, i) => unsort(draws.row(i), at));
      });
    },
    leaveOneOut: (control = {}) => leaveOneOut(screened, live(), ticker(control, "predicting")),
    contradictions: () => findContradictions(screened, readings, live()),
    free() {
      if (!freed) solution.free();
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
  const variance = scatter(noiseVariances(all, system.hyperparameters), origins);
  const [alpha, precisions] = [solution.alpha(), solution.precisions(tick)];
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
