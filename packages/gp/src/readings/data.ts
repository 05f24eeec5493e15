// Readings in the form that solvers take: sorted, tiled, and without those that would make every matrix singular.
import type { FixedCovariance, Sites } from "../covariance.js";
import { gather, indices, tabulate } from "../matrices/vectors.js";
import type { Hyperparameters, Prior, Readings } from "../types.js";
import { featureColumns } from "./features.js";
import { findRelations, reconcile } from "./relations.js";
import { boundingBox, endAt, longestAxis, ownerOf, pointAt, selectRows } from "./sites.js";
import { kernelVariances, partOf, type Tiling, tileSites } from "./tiles.js";

/** Correlations below this are lost in rounding. */
export const NEGLIGIBLE_CORRELATION = 1e-17;

/** A variance this far below its quantity's largest is the square of a rounding error. */
const VANISHING_VARIANCE = 1e-28;

/** Nothing here depends on hyperparameters. The tiling's origins are rows of the readings. */
export interface Data {
  readonly prior: Prior;
  readonly tiling: Tiling;
  /** With the known mean subtracted. */
  readonly values: Float64Array;
  /** A standard deviation, or NaN for that of the quantity. */
  readonly ownNoise: Float64Array;
  /** The values of each feature. */
  readonly features: readonly Float64Array[];
}

export interface Screened {
  /** Every reading. */
  readonly all: Data;
  /** Those that solvers see. */
  readonly used: Data;
  /** Rows of `all` whose prior variance is 0. */
  readonly fixed: ReadonlySet<number>;
  /** Lists of rows of `all` that repeat one reading without noise. The first is used, with their average. */
  readonly repeats: readonly (readonly number[])[];
}

export function screen(prior: Prior, hyperparameters: Hyperparameters, readings: Readings): Screened {
  const { sites, mean } = readings;
  const kernel = prior.covariance.at(hyperparameters.kernel);
  const axis = longestAxis(boundingBox(sites), kernel.reach?.(NEGLIGIBLE_CORRELATION));
  const tiling = tileSites(prior.covariance, sites, axis);
  const { origins, size } = tiling;
  const all: Data = {
    prior,
    tiling,
    values: tabulate(size, (i) => readings.values[origins[i]] - (mean?.[origins[i]] ?? 0)),
    ownNoise: tabulate(size, (i) => readings.noise?.[origins[i]] ?? Number.NaN),
    features: featureColumns(prior, tiling),
  };
  const variances = [
    kernelVariances(kernel, tiling),
    ...all.features.map((column) => column.map((x) => x * x)),
  ];
  const vanishes = variances.map((part) => vanishing(part, tiling.sites));
  const rows = indices(size);
  const fixed = new Set(rows.filter((row) => vanishes.every((test) => test(row))));
  const noise = noiseVariances(all, hyperparameters, kernel);
  const exact = rows.filter((row) => noise[row] === 0 && !fixed.has(row));
  const repeats = repeated(tiling.sites, exact);
  const dropped = new Set([...fixed, ...repeats.flatMap((list) => list.slice(1))]);
  const isKept = (row: number) => !dropped.has(row);

  // Left to jitter, a conflict among exact readings would magnify rounding errors and spoil the whole field.
  const agreed = { ...all, values: all.values.slice() };
  for (const list of repeats)
    agreed.values[list[0]] = list.reduce((sum, row) => sum + all.values[row], 0) / list.length;
  const binding = exact.filter(isKept);
  const part = subset(agreed, binding);
  const reconciled = reconcile(part.values, findRelations(kernel, part.tiling, part.features));
  for (const [i, row] of binding.entries()) agreed.values[row] = reconciled[i];
  return { all, used: dropped.size > 0 ? subset(agreed, rows.filter(isKept)) : agreed, fixed, repeats };
}

/** Rows that are given in increasing order keep it. */
export function subset({ prior, tiling, values, ownNoise, features }: Data, rows: Int32Array): Data {
  const part = tileSites(prior.covariance, selectRows(tiling.sites, rows), tiling.axis);
  const sorted = part.origins.map((i) => rows[i]);
  return {
    prior,
    tiling: { ...part, origins: sorted.map((row) => tiling.origins[row]) },
    values: gather(values, sorted),
    ownNoise: gather(ownNoise, sorted),
    features: features.map((column) => gather(column, sorted)),
  };
}

export function noiseVariances(
  { ownNoise, tiling }: Data,
  { noise }: Hyperparameters,
  { noiseProfile }: FixedCovariance,
): Float64Array {
  const { quantities } = tiling.sites;
  const variances = new Float64Array(tiling.size).fill(1);
  for (const tile of tiling.tiles) noiseProfile?.fill(tile.prepared, partOf(variances, tile));
  const squares = Float64Array.from(noise, (level) => level * level);
  for (let i = 0; i < tiling.size; i++)
    variances[i] = Number.isNaN(ownNoise[i])
      ? variances[i] * squares[quantities[i]]
      : ownNoise[i] * ownNoise[i];
  return variances;
}

/** For each row, the largest value among the rows of its quantity. */
export function largestOfQuantity(values: Float64Array, { quantities }: Sites): Float64Array {
  const largest: number[] = [];
  for (let i = 0; i < values.length; i++)
    largest[quantities[i]] = Math.max(largest[quantities[i]] ?? 0, values[i]);
  return tabulate(values.length, (i) => largest[quantities[i]]);
}

function vanishing(variances: Float64Array, sites: Sites): (row: number) => boolean {
  const largest = largestOfQuantity(variances, sites);
  return (row) => variances[row] <= VANISHING_VARIANCE * largest[row];
}

function repeated(sites: Sites, rows: Int32Array): number[][] {
  const lists = new Map<string, number[]>();
  for (const row of rows) {
    const point = ownerOf(sites, row);
    const key = `${sites.quantities[row]} ${pointAt(sites, point)} ${sites.ends && endAt(sites, point)}`;
    const list = lists.get(key);
    if (list) list.push(row);
    else lists.set(key, [row]);
  }
  return [...lists.values()].filter((list) => list.length > 1);
}
