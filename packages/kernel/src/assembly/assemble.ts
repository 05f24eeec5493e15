// For each point on one side, the kernel's derivatives against a strip of points on the other are evaluated once, and
// then serve every pair of readings at those points.

import type { Strided } from "@weylgp/gp";
import { derivativeTable } from "../base/derivatives.js";
import { clear, joined, type Strip, strip, strips, ZERO } from "../base/strip.js";
import type { Kernel } from "../base/sum-of-products.js";
import type { DerivativeTable, Pairs } from "../base/table.js";
import type { Block, Blocks, Group } from "./blocks.js";
import { type Line, readLine, readWithCoefficients, writeLine } from "./line.js";
import type { Plan } from "./plan.js";

/** Where derivatives are gathered: by log θ, and if the sites depend on learned values, by their numbers. */
export interface Adjoints {
  readonly gradient: Float64Array;
  readonly sites?: readonly [rows: readonly Block[], columns: readonly Block[]];
  /** Whether those by the coordinates are wanted too. */
  readonly isWarped?: boolean;
}

const NO_GROUP: Group = {
  quantity: 0,
  rows: new Int32Array(0),
  points: new Int32Array(0),
  coefficients: ZERO,
};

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
  readonly #table: DerivativeTable;
  readonly #adjoints: Strip[];
  readonly #joinedValues: Float64Array;
  readonly #joinedAdjoints: Float64Array;
  readonly #byOffset: Strip[];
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
    this.#adjoints = withGradient ? strips(plan.list.length) : [];
    this.#joinedValues = joined(this.#table.values);
    this.#joinedAdjoints = joined(this.#adjoints);
    this.#byOffset = kernel.inputs.map(strip);
    this.#pairs = { theta: [], point: new Float64Array(kernel.inputs.length), others: [], count: 0 };
  }

  run(
    theta: readonly number[],
    rows: Blocks,
    columns: Blocks,
    { data, stride }: Strided,
    lower: boolean,
    into?: Adjoints,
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
        const byBlock = into?.sites?.[swap ? 1 : 0][i];
        const byOther = into?.sites?.[swap ? 0 : 1][j];
        for (let p = 0; p < block.count; p++) {
          this.#point(
            block,
            p,
            strips.blocks[j],
            swap ? 1 : stride,
            lower && i === j,
            into,
            byBlock,
            byOther,
          );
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
    into?: Adjoints,
    byBlock?: Block,
    byOther?: Block,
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
      const own = block.groupOf[row - offsets[0]];
      line.own = block.groups[own];
      line.place = block.placeOf[row - offsets[0]];
      for (let g = 0; g < other.groups.length; g++) {
        const group = other.groups[g];
        const summands = this.plan.summands[line.own.quantity][group.quantity];
        line.group = group;
        line.count = triangle ? countUpTo(group.rows, row) : group.rows.length;
        if (byBlock && byOther)
          readWithCoefficients(
            line,
            this.#joinedValues,
            this.#joinedAdjoints,
            summands,
            byBlock.groups[own],
            byOther.groups[g],
          );
        else if (into) readLine(line, this.#joinedAdjoints, summands);
        else writeLine(line, this.#joinedValues, summands);
      }
    }
    if (into?.isWarped && byBlock && byOther) this.#contractWarped(into.gradient, byBlock, p, byOther);
    else if (into) this.#table.contract(pairs, adjoints, into.gradient);
  }

  #contractWarped(gradient: Float64Array, byBlock: Block, p: number, byOther: Block): void {
    const { count } = this.#pairs;
    for (const slopes of this.#byOffset) clear(slopes, count);
    this.#table.contract(this.#pairs, this.#adjoints, gradient, this.#byOffset);
    for (const [axis, slopes] of this.#byOffset.entries()) {
      const others = byOther.coordinates[axis];
      let sum = 0;
      for (let q = 0; q < count; q++) {
        sum += slopes[q];
        others[q] -= slopes[q];
      }
      byBlock.coordinates[axis][p] += sum;
    }
  }
}
