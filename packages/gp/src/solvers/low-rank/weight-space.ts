// Bayesian linear regression, which both low-rank solvers reduce to: the readings are Ψ·u plus noise of variance D, and
// u is standard normal. The posterior precision of u is A = I + Ψᵀ·D⁻¹·Ψ (Rasmussen and Williams 2006, section 2.1).

import { cholesky, Matrix, scoped, solveRows, solveVector } from "@weylgp/linalg";
import { overlap, rowSquares } from "@weylgp/linalg/internal";
import type { Tick } from "../../control.js";
import { rowsOf, tabulate } from "../../matrices/vectors.js";
import { type Block, blocksOf } from "../../readings/tiles.js";
import { type System, signalToNoise } from "../system.js";

/** Beyond this condition number, rounding errors in Ψᵀ·D⁻¹·Ψ are no longer small next to the I in A. */
export const MAX_CONDITION = 1e14;

/** The jitter that brings any system below it. */
export function sufficientJitter({ tiling }: System): number {
  return Math.max(1, tiling.size) / MAX_CONDITION;
}

/** Whether a covariance error, relative to the prior variance, is more than a hundredth of the typical noise. */
export function matters(error: number, system: System): boolean {
  return error * signalToNoise(system) > 0.01 * system.tiling.size;
}

/** Overwrites Ψᵀ·D⁻¹·Ψ with the Cholesky factor of A. Gives false if rounding has made A singular. */
export function factorizePrecision(gram: Matrix): boolean {
  const diagonal = tabulate(gram.rows, (j) => gram.get(j, j) + 1);
  for (const [j, entry] of diagonal.entries()) gram.set(j, j, entry);
  return cholesky(gram) < 0 && diagonal.every((entry, j) => gram.get(j, j) ** 2 * MAX_CONDITION > entry);
}

/** A⁻¹·b */
export function solvePrecision(factor: Matrix, b: Float64Array): Float64Array {
  return solveVector(factor, solveVector(factor, b), { transpose: true });
}

/** Rows of Ψ, a block at a time. */
export interface Pass {
  /** Overwrites `rows`. It runs while the workers are busy with the block before. */
  fill(block: Block, rows: Matrix): void;
  use(block: Block, rows: Matrix): void;
}

export function passOver(
  { tiling, tick }: Pick<System, "tiling" | "tick">,
  width: number,
  { fill, use }: Pass,
): void {
  const blocks = blocksOf(tiling, width);
  const most = blocks.reduce((size, block) => Math.max(size, block.size), 0);
  scoped(() => {
    const buffers = [0, 1].map(() => Matrix.uninitialized(most, width));
    const step = (work: Pass["fill"], k: number) => () => {
      if (blocks[k]) scoped(() => work(blocks[k], rowsOf(buffers[k % 2], 0, blocks[k].size)));
    };
    step(fill, 0)();
    for (const [k, { start, size }] of blocks.entries()) {
      overlap(step(use, k), step(fill, k + 1));
      tick(start + size, tiling.size);
    }
  });
}

/** The diagonal of C⁻¹ = D⁻¹ − D⁻¹·Ψ·A⁻¹·Ψᵀ·D⁻¹. */
export function precisionsOf(
  { tiling, noise }: System,
  factor: Matrix,
  { fill, use }: Pick<Pass, "fill"> & Partial<Pass>,
  tick: Tick,
): Float64Array {
  const precisions = new Float64Array(tiling.size);
  passOver({ tiling, tick }, factor.rows, {
    fill,
    use(block, rows) {
      const { start } = block;
      use?.(block, rows);
      solveRows(factor, rows);
      precisions.set(
        rowSquares(rows).map((square, i) => (1 - square / noise[start + i]) / noise[start + i]),
        start,
      );
    },
  });
  return precisions;
}
