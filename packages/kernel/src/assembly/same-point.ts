// Covariances of readings at one point need only the plan's derivatives at offset 0.
import type { Strided } from "@weylgp/gp";
import { type Block, type Blocks, coefficientAt } from "./blocks.js";
import type { Plan } from "./plan.js";

/** For the rows i and j of one point, counted from the block's first. */
function entry(
  plan: Plan,
  atZero: Float64Array,
  { groups, groupOf, placeOf }: Block,
  i: number,
  j: number,
): number {
  const first = groups[groupOf[i]];
  const second = groups[groupOf[j]];
  const summands = plan.summands[first.quantity][second.quantity];
  let sum = 0;
  for (let k = 0; k < summands.length; k++) {
    const { left, right, derivative, weight } = summands[k];
    sum +=
      weight *
      coefficientAt(first, left, placeOf[i]) *
      coefficientAt(second, right, placeOf[j]) *
      atZero[derivative];
  }
  return sum;
}

export function writeDiagonal(plan: Plan, atZero: Float64Array, sites: Blocks, out: Float64Array): void {
  for (const block of sites.blocks) {
    const start = block.offsets[0];
    for (let i = 0; i < block.groupOf.length; i++)
      out[start + i] = Math.max(0, entry(plan, atZero, block, i, i));
  }
}

/** Writes the lower triangle of each point's own rows and columns. */
export function writeAtPoints(
  plan: Plan,
  atZero: Float64Array,
  sites: Blocks,
  { data, stride }: Strided,
): void {
  for (const block of sites.blocks) {
    const { offsets, count } = block;
    for (let p = 0; p < count; p++) {
      for (let i = offsets[p]; i < offsets[p + 1]; i++) {
        for (let j = offsets[p]; j <= i; j++)
          data[i * stride + j] = entry(plan, atZero, block, i - offsets[0], j - offsets[0]);
      }
    }
  }
}
