// For each point on one side, the kernel's derivatives against a strip of points on the other are evaluated once, and
// then serve every pair of readings at those points.
import { derivativeTable } from "./base/derivatives.js";
import type { Kernel } from "./base/kernel.js";
import { clear, type Strip, strip, ZERO } from "./base/strip.js";
import type { Pairs, Table } from "./base/table.js";
import type { Strided } from "./covariance.js";
import type { Plan, Summand } from "./plan.js";
import type { Block, Group, Prepared } from "./prepare.js";

/** One reading against the first `count` of a group. Their entry s is `data[start + step * group.rows[s]]`. */
interface Line {
  data: Float64Array;
  start: number;
  step: number;
  /** The lone reading is number `place` of `own`. */
  own: Group;
  place: number;
  group: Group;
  count: number;
}

const NO_GROUP: Group = { quantity: 0, rows: new Int32Array(0), points: new Int32Array(0), coefficients: [] };

function scaleOf({ own, place }: Line, { left, weight }: Summand): number {
  return weight * own.coefficients[left][place];
}

// The sums below differ only in how many summands they take in one pass, which saves most of the loads and stores.

function sumOne(line: Line, values: readonly Strip[], a: Summand, first: boolean): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  const wa = scaleOf(line, a);
  const ca = coefficients[a.right];
  const da = values[a.derivative];
  for (let s = 0; s < count; s++) {
    const at = start + step * rows[s];
    const sum = wa * ca[s] * da[points[s]];
    data[at] = first ? sum : data[at] + sum;
  }
}

function sumFour(line: Line, values: readonly Strip[], summands: readonly Summand[], k: number): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  const wa = scaleOf(line, summands[k]);
  const wb = scaleOf(line, summands[k + 1]);
  const wc = scaleOf(line, summands[k + 2]);
  const wd = scaleOf(line, summands[k + 3]);
  const ca = coefficients[summands[k].right];
  const cb = coefficients[summands[k + 1].right];
  const cc = coefficients[summands[k + 2].right];
  const cd = coefficients[summands[k + 3].right];
  const da = values[summands[k].derivative];
  const db = values[summands[k + 1].derivative];
  const dc = values[summands[k + 2].derivative];
  const dd = values[summands[k + 3].derivative];
  for (let s = 0; s < count; s++) {
    const at = start + step * rows[s];
    const q = points[s];
    const sum = wa * ca[s] * da[q] + wb * cb[s] * db[q] + (wc * cc[s] * dc[q] + wd * cd[s] * dd[q]);
    data[at] = k === 0 ? sum : data[at] + sum;
  }
}

function writeLine(line: Line, values: readonly Strip[], summands: readonly Summand[]): void {
  let k = 0;
  for (; k + 4 <= summands.length; k += 4) sumFour(line, values, summands, k);
  for (; k < summands.length; k++) sumOne(line, values, summands[k], k === 0);
  if (k === 0)
    for (let s = 0; s < line.count; s++) line.data[line.start + line.step * line.group.rows[s]] = 0;
}

/** The transpose of `writeLine`: spreads the line's entries over the derivatives that they are made of. */
function readLine(line: Line, adjoints: readonly Strip[], summands: readonly Summand[]): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  for (let k = 0; k < summands.length; k++) {
    const scale = scaleOf(line, summands[k]);
    const coefficient = coefficients[summands[k].right];
    const adjoint = adjoints[summands[k].derivative];
    for (let s = 0; s < count; s++)
      adjoint[points[s]] += scale * coefficient[s] * data[start + step * rows[s]];
  }
}

/** The number of entries of an ascending list that are at most `limit`. */
function countUpTo(list: Int32Array, limit: number): number {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (list[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Writes blocks of a covariance matrix or, given a gradient, contracts their derivatives with weights. */
export class Assembler {
  readonly #table: Table;
  readonly #adjoints: Strip[];
  readonly #pairs: Pairs;
  readonly #line: Line = {
    data: ZERO,
    start: 0,
    step: 0,
    own: NO_GROUP,
    place: 0,
    group: NO_GROUP,
    count: 0,
  };

  constructor(
    kernel: Kernel,
    private readonly plan: Plan,
    withGradient: boolean,
  ) {
    this.#table = derivativeTable(kernel.terms, plan.list, withGradient);
    this.#adjoints = withGradient ? plan.list.map(strip) : [];
    this.#pairs = { theta: [], point: new Float64Array(kernel.inputs.length), others: [], count: 0 };
  }

  run(
    theta: readonly number[],
    rows: Prepared,
    columns: Prepared,
    { data, stride }: Strided,
    lower: boolean,
    gradient?: Float64Array,
  ): void {
    // Strips run along the rows of the matrix, unless these are too short to pay for their calls.
    const swap = 2 * columns.pointCount < rows.pointCount;
    const singles = swap ? columns : rows;
    const strips = swap ? rows : columns;
    this.#pairs.theta = theta;
    this.#line.data = data;
    this.#line.step = swap ? stride : 1;
    for (let i = 0; i < singles.blocks.length; i++) {
      const block = singles.blocks[i];
      for (let j = 0; j < (lower ? i + 1 : strips.blocks.length); j++) {
        for (let p = 0; p < block.count; p++) {
          this.#point(block, p, strips.blocks[j], swap ? 1 : stride, lower && i === j, gradient);
        }
      }
    }
    // The caller's matrix may be large, and must not be kept alive from here.
    this.#line.data = ZERO;
  }

  #point(
    block: Block,
    p: number,
    other: Block,
    step: number,
    triangle: boolean,
    gradient?: Float64Array,
  ): void {
    const pairs = this.#pairs;
    const line = this.#line;
    const adjoints = this.#adjoints;
    for (let i = 0; i < pairs.point.length; i++) pairs.point[i] = block.coordinates[i][p];
    pairs.others = other.coordinates;
    pairs.count = triangle ? p + 1 : other.count;
    this.#table.evaluate(pairs);
    for (let k = 0; k < adjoints.length; k++) clear(adjoints[k], pairs.count);
    const { offsets } = block;
    for (let row = offsets[p]; row < offsets[p + 1]; row++) {
      line.start = row * step;
      line.own = block.groups[block.groupOf[row - offsets[0]]];
      line.place = block.placeOf[row - offsets[0]];
      for (let g = 0; g < other.groups.length; g++) {
        const group = other.groups[g];
        const summands = this.plan.summands[line.own.quantity][group.quantity];
        line.group = group;
        line.count = triangle ? countUpTo(group.rows, row) : group.rows.length;
        if (gradient) readLine(line, adjoints, summands);
        else writeLine(line, this.#table.values, summands);
      }
    }
    if (gradient) this.#table.contract(pairs, adjoints, gradient);
  }
}

/** The variances, given the plan's derivatives at offset 0. */
export function writeDiagonal(plan: Plan, atZero: Float64Array, sites: Prepared, out: Float64Array): void {
  for (const { groups } of sites.blocks) {
    for (const { quantity, rows, coefficients } of groups) {
      const summands = plan.summands[quantity][quantity];
      for (let s = 0; s < rows.length; s++) {
        let sum = 0;
        for (let k = 0; k < summands.length; k++) {
          const { left, right, derivative, weight } = summands[k];
          sum += weight * coefficients[left][s] * coefficients[right][s] * atZero[derivative];
        }
        out[rows[s]] = Math.max(0, sum);
      }
    }
  }
}
