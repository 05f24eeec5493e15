// Maximum likelihood in stages: every start is followed on a few hundred readings, the best results on more, and the
// best of all on every reading.
import { checkAndScreen } from "../condition.js";
import { ticker } from "../control.js";
import type { Data } from "../data.js";
import { InferenceError } from "../errors.js";
import { uniformSource } from "../random.js";
import type { Hyperparameters, Learned, LearnOptions, Prior, Readings, Unknown } from "../types.js";
import { checkCount } from "../validate.js";
import { type Minimum, minimize, type Objective, type Point } from "./lbfgs.js";
import { type SearchSpace, searchSpace } from "./search-space.js";
import { startingPoints } from "./starts.js";
import { thinned } from "./subsets.js";
import { type Surface, surfaceFor } from "./surfaces.js";

/** The sizes of the stages before the last. One is left out unless the data are half as large again. */
const STAGE_ROWS = [500, 2000];

/** In nats. Estimates whose likelihoods differ by less than about 1 are equally credible. */
const TOLERANCE = 1e-4;
const ROUGH_TOLERANCE = 1e-2;
const MAX_ITERATIONS = 200;

/** How often a basis is planned anew for where the search has gone. */
const MAX_PLANS = 4;

/** A runner-up is followed too if it starts within this many nats for each reading of the best. */
const CONTENDER_GAP = 0.05;

/** For the progress report only. */
const TYPICAL_EVALUATIONS = 20;

/**
 * Finds the unknowns that maximize the likelihood; all other hyperparameters keep their values from `start`.
 * The same arguments give the same result.
 * @throws InferenceError for arguments that do not fit together, or if the likelihood exists at no start.
 */
export function learn(
  prior: Prior,
  start: Hyperparameters,
  unknowns: readonly Unknown[],
  readings: Readings,
  options: LearnOptions = {},
): Learned {
  const { restarts = 4, seed = 0 } = options;
  checkCount("The number of restarts", restarts, 0);
  const tick = ticker(options, "learning");
  const { used } = checkAndScreen(prior, start, readings, options);
  const space = searchSpace(start, unknowns);
  const random = uniformSource(seed);
  const sizes = STAGE_ROWS.filter((rows) => 1.5 * rows < used.tiling.size);
  const stages = [...sizes.map((rows) => thinned(used, rows, random)), used];
  const noise = unknowns.flatMap(({ targets }) =>
    targets.filter(({ kind }) => kind === "noise").map(({ index }) => index),
  );

  let evaluations = 0;
  let failure: unknown;
  const objectiveOn = (surface: Surface, stage: number, expected: number): Objective => {
    const before = evaluations;
    return (x) => {
      const share = 1 - Math.exp((before - evaluations++) / expected);
      done = Math.max(done, Math.floor((100 * (stage + share)) / stages.length));
      tick(done, 100);
      try {
        return negated(surface, space, x);
      } catch (error) {
        if (!(error instanceof InferenceError && ["not-finite", "not-positive"].includes(error.code)))
          throw error;
        failure = error;
        return undefined;
      }
    };
  };

  let done = 0;
  let candidates = startingPoints(space, stages[0], restarts, random);
  let result: { best: Minimum; method: Surface["method"] } | undefined;
  for (const [stage, data] of stages.entries()) {
    const isLast = stage === stages.length - 1;
    // Small stages are exact, whatever solver the last one must use.
    const own = isLast ? options : { signal: options.signal };
    for (let plan = 0, holds = false; !holds && plan < MAX_PLANS; plan++) {
      const surface = surfaceFor(data, space.hyperparameters(candidates[0]), noise, own);
      try {
        const isFirst = stage === 0 && plan === 0;
        const objective = objectiveOn(
          surface,
          stage,
          TYPICAL_EVALUATIONS * (isFirst ? candidates.length : 1),
        );
        const points = distinct(candidates.flatMap((x) => evaluate(objective, x)));
        if (points.length === 0) throw failure ?? nowhere();
        const minima = descend(objective, isFirst ? points : contenders(points, data), space, isLast);
        candidates = minima.map(({ x }) => x);
        holds = surface.holdsAt(space.hyperparameters(candidates[0]));
        result = { best: { ...minima[0], converged: holds && minima[0].converged }, method: surface.method };
      } finally {
        surface.free();
      }
    }
  }
  if (!result) throw nowhere();
  tick(100, 100);
  const { x, value, converged } = result.best;
  const hyperparameters = space.hyperparameters(x);
  return {
    hyperparameters,
    unknowns: space.describe(x),
    logLikelihood: -value,
    converged,
    evaluations,
    method: result.method,
  };
}

function negated(surface: Surface, space: SearchSpace, x: Float64Array): ReturnType<Objective> {
  const likelihood = surface.at(space.hyperparameters(x));
  if (!likelihood) return undefined;
  const gradient = space.pullBack(likelihood.gradient).map((slope) => -slope);
  return [likelihood.value, ...gradient].every(Number.isFinite)
    ? { value: -likelihood.value, gradient }
    : undefined;
}

function evaluate(objective: Objective, x: Float64Array): Point[] {
  const found = objective(x);
  return found ? [{ ...found, x }] : [];
}

/** Best first, without those that are as good as a better one to within the rough tolerance, and so the same. */
function distinct<T extends Point>(points: readonly T[]): T[] {
  const sorted = points.toSorted((a, b) => a.value - b.value);
  return sorted.filter((point, i) => i === 0 || point.value - sorted[i - 1].value > 20 * ROUGH_TOLERANCE);
}

function contenders(points: readonly Point[], { tiling: { size } }: Data): Point[] {
  const limit = size > 1.5 * Math.max(...STAGE_ROWS) ? 1 : 2;
  return points.slice(0, limit).filter(({ value }) => value <= points[0].value + CONTENDER_GAP * size);
}

function descend(
  objective: Objective,
  points: readonly Point[],
  space: SearchSpace,
  isLast: boolean,
): Minimum[] {
  const limits = { tolerance: isLast ? TOLERANCE : ROUGH_TOLERANCE, maxIterations: MAX_ITERATIONS };
  return distinct(points.map((point) => minimize(objective, point, space, limits)));
}

function nowhere(): InferenceError {
  return new InferenceError(
    "not-finite",
    "The likelihood cannot be computed at any start. Give hyperparameters that suit the scales of the data.",
  );
}
