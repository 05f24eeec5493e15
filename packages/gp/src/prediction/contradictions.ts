// Finds readings that the model cannot explain, whatever the field.

import { dot, tabulate } from "../matrices/vectors.js";
import { largestOfQuantity, noiseVariances, type Screened } from "../readings/data.js";
import { findRelations, RELATION_SLACK } from "../readings/relations.js";
import { ownerOf } from "../readings/sites.js";
import type { Solution } from "../solvers/solution.js";
import type { Contradiction, Readings } from "../types.js";

/** Noise exceeds this many standard deviations once in 500 million readings. */
const DEVIATIONS = 6;

/** Jitter may move a reading by this part of its prior standard deviation before that counts as a conflict. */
const JITTER_SLACK = 1e-3;

export function findContradictions(
  screened: Screened,
  readings: Readings,
  solution: Solution,
): Contradiction[] {
  const { all, fixed, repeats } = screened;
  const { hyperparameters, kernel } = solution.system;
  const { origins, sites, size } = all.tiling;
  const { values } = all;
  const noise = noiseVariances(all, hyperparameters, kernel);
  const sizes = largestOfQuantity(
    tabulate(size, (i) => Math.abs(values[i]) + Math.abs(readings.mean?.[origins[i]] ?? 0)),
    sites,
  );
  const found = new Map<number, Contradiction>();
  const report = (row: number, excess: number, allowed: number, cause: Contradiction["cause"]) => {
    if (Math.abs(excess) > allowed && !found.has(row)) found.set(row, { row, excess, cause });
  };
  const allowance = (i: number) => DEVIATIONS * Math.sqrt(noise[i]) + RELATION_SLACK * sizes[i];

  for (const i of fixed) report(origins[i], values[i], allowance(i), "prior");
  for (const [first, ...others] of repeats) {
    for (const i of others) report(origins[i], values[i] - values[first], allowance(i), "readings");
  }
  for (const { first, row, weights } of findRelations(kernel, all.tiling, all.features)) {
    const allowed = Math.hypot(...weights.map((weight, i) => weight * allowance(first + i)));
    const repeated = sites.quantities.subarray(first, row).includes(sites.quantities[row]);
    report(origins[row], dot(weights, values.subarray(first)), allowed, repeated ? "readings" : "prior");
  }
  const solved = solution.system;
  if (solved.jitter > 0) {
    const alpha = solution.alpha();
    const explained = new Set([...found.keys()].map((row) => ownerOf(readings.sites, row)));
    for (const [i, row] of solved.tiling.origins.entries()) {
      const allowed = DEVIATIONS * Math.sqrt(solved.noise[i]) + JITTER_SLACK * Math.sqrt(solved.variances[i]);
      const excess = solved.noise[i] * alpha[i];
      if (solved.noise[i] === solved.givenNoise[i] || Math.abs(excess) <= allowed) continue;
      if (!explained.has(ownerOf(readings.sites, row))) report(row, excess, 0, "readings");
    }
  }
  return [...found.values()].sort((a, b) => a.row - b.row);
}
