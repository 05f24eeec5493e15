// For each point on one side, the kernel's derivatives against a strip of points on the other are evaluated once, and
// then serve every pair of readings at those points.
import { derivativeTable } from "./base/derivatives.js";
import type { Kernel } from "./base/kernel.js";
import { clear, type Strip, strip, ZERO } from "./base/strip.js";
import type { Pairs, Table } from "./base/table.js";
import type { Strided } from "./covariance.js";
import { type Line, readLine, writeLine } from "./line.js";
import type { Plan } from "./plan.js";
import type { Block, Group, Prepared } from "./prepare.js";

const NO_GROUP: Group = { quantity: 0, rows: new Int32Array(0), points: new Int32Array(0), coefficients: [] };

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
