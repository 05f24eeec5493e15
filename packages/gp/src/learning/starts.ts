import type { Data } from "../data.js";
import { kernelVariances } from "../tiles.js";
import { sumOver } from "../vectors.js";
import { clamp } from "./lbfgs.js";
import type { SearchSpace } from "./search-space.js";

/** Restarts cover length scales from 1/10 to 4 times the first guess, as short ones are the easier to miss. */
const SHORTEST = Math.log(1 / 10);
const LONGEST = Math.log(4);

/** Each unknown also moves on its own, by up to this much in its logarithm. */
const LENGTH_SCATTER = 0.5;
const SCATTER = 1.5;

/** The given start, then `restarts` others whose common length factors are spread evenly over their range. */
export function startingPoints(
  space: SearchSpace,
  data: Data,
  restarts: number,
  random: () => number,
): Float64Array[] {
  const first = clamp(space.start, space);
  const logVariance = (x: Float64Array) => {
    const variances = kernelVariances(data.prior.covariance.at(space.hyperparameters(x).kernel), data.tiling);
    return Math.log(sumOver(variances.length, (i) => variances[i]));
  };
  const target = logVariance(first);
  const restart = (number: number) => {
    const common = SHORTEST + ((LONGEST - SHORTEST) * (number + random())) / restarts;
    const moved = first.map((value, u) => {
      const own = 2 * random() - 1;
      return value + (space.unknowns[u].role === "length" ? common + LENGTH_SCATTER * own : SCATTER * own);
    });
    const x = clamp(moved, space);
    const correction = target - logVariance(x);
    if (!Number.isFinite(correction)) return x;
    return clamp(
      x.map((value, u) => (space.unknowns[u].role === "amplitude" ? value + correction : value)),
      space,
    );
  };
  return [first, ...Array.from({ length: restarts }, (_, number) => restart(number))];
}
