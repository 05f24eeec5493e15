/** The spectrum beyond the cells is an extrapolation. The residuals, which hold those waves and the noise, correct it. */
import type { State } from "../conditioned.js";
import { sum } from "../numbers.js";
import { closePairs, type Pairs } from "./variogram.js";

/** The share of the residuals' variance that the tail may keep, even if the noise seems to explain it all. */
const LEAST_SHARE = 0.25;
/** Two readings are close within a third of the cells that they ask for. Even a rough tail has about this correlation there. */
const PARTS = 3;
const CLOSE_CORRELATION = 0.7;

/** The least and the most of the residuals' variance that can be waves, from what close readings share. */
function wavyPart({ count, semivariance }: Pairs, scatter: number): [number, number] {
  if (count === 0) return [0, 1];
  const [shared, standardError] = [1 - semivariance / scatter, Math.sqrt(2 / count)];
  return [
    Math.max(0, shared - 2 * standardError),
    Math.min(1, Math.max(LEAST_SHARE, (shared + standardError) / CLOSE_CORRELATION)),
  ];
}

/**
 * The factor for a tail that gives each quantity these variances. It stays near the part of the residuals that close
 * readings share. Where the cells are `shortfall` times too wide and the `noise` variance is known, it is what that leaves.
 */
export function tailShare(
  { regression, evaluation: { residuals } }: State,
  degreesOfFreedom: number,
  shortfall: number,
  tails: readonly number[],
  noise: readonly (number | undefined)[] | undefined,
): number {
  const { design, scales, data } = regression;
  const pairsOf = closePairs(regression, residuals, PARTS * Math.max(1, shortfall));
  const blocks = design.blocks
    .filter(({ quantity }) => tails[quantity] > 0)
    .map((block) => {
      const { quantity, start, count, isScaled } = block;
      let [squares, stated] = [0, 0];
      for (let i = start; i < start + count; i++) {
        const row = design.sources[i];
        squares += (residuals[i] / (scales && isScaled ? scales[row] : 1)) ** 2;
        if (data.noise && isScaled) stated += data.noise[row] ** 2;
      }
      const scatter = squares / (count * (1 - degreesOfFreedom / design.size));
      const own = isScaled ? stated / count : (noise?.[quantity] ?? scatter);
      const all = scatter / tails[quantity];
      const [least, most] = regression.isLearned(block) ? wavyPart(pairsOf(block), scatter) : [0, 1];
      return { count, all, least: least * all, most: most * all, left: (scatter - own) / tails[quantity] };
    });
  const mean = (key: "all" | "least" | "most" | "left") =>
    sum(blocks.map((block) => block.count * block[key])) / sum(blocks.map(({ count }) => count));
  const guess = noise?.some((variance) => variance !== undefined)
    ? Math.max(mean("left"), Math.min(1, LEAST_SHARE * mean("all")))
    : 1;
  const share = Math.min(Math.max(guess, mean("least")), mean("most"));
  return share > 0 && share < Infinity ? share : 1;
}
