/** Readings that lie close together share the short waves but not their noise (the nugget of Matheron's variogram, 1963). */
import type { Block } from "../basis/design.js";
import type { Regression } from "../solvers/regression.js";

/** A prime. Rows come in the order of their cells, so a small table remembers enough of them. */
const SLOTS = 4093;

export interface Pairs {
  readonly count: number;
  /** Half the mean square of the difference of two residuals. */
  readonly semivariance: number;
}

/** For each row, the number of its box when every cell is cut into so many `parts` along each input. */
function boxesOf(
  { grid: { axes }, data: { queries }, points: chosen }: Regression,
  parts: number,
): Float64Array {
  const { dimension, points, offsets, quantities } = queries.sites;
  const boxes = new Float64Array(quantities.length);
  for (let k = 0; k < (chosen?.length ?? queries.pointCount); k++) {
    const point = chosen ? chosen[k] : k;
    let box = 0;
    for (let a = 0; a < dimension; a++) {
      const axis = axes[a];
      const x = points[point * dimension + a];
      const cell = axis.cellAt(x);
      const place = cell + (x - axis.breaks[cell]) / axis.width(cell);
      box = box * Math.ceil(parts * axis.cells + 1) + Math.floor(parts * place);
    }
    for (let row = offsets[point]; row < offsets[point + 1]; row++) boxes[row] = box;
  }
  return boxes;
}

/** For any block, the pairs of its readings that lie in one box. No reading is in two of them. */
export function closePairs(
  regression: Regression,
  residuals: Float64Array,
  parts: number,
): (block: Block) => Pairs {
  const { sources } = regression.design;
  let boxes: Float64Array | undefined;
  return ({ start, count: rows }) => {
    boxes ??= boxesOf(regression, parts);
    const waiting = new Int32Array(SLOTS).fill(-1);
    let [count, squares] = [0, 0];
    for (let i = start; i < start + rows; i++) {
      const box = boxes[sources[i]];
      const slot = box % SLOTS;
      const other = waiting[slot];
      const isPair = other >= 0 && boxes[sources[other]] === box;
      waiting[slot] = isPair ? -1 : i;
      if (!isPair) continue;
      count++;
      squares += (residuals[i] - residuals[other]) ** 2;
    }
    return { count, semivariance: squares / (2 * count) };
  };
}
