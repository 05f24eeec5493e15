import type { Sites } from "../covariance.js";
import { indices } from "../matrices/vectors.js";
import { type Data, subset } from "../readings/data.js";
import { boundingBox, longestAxis, pointCount, rowsAt, selectRows } from "../readings/sites.js";

/** Of a thinned set, this share is small groups of neighbours. */
const NEIGHBOUR_SHARE = 0.3;
const GROUP_POINTS = 6;

/** Halves the points along their longest side, again and again, down to cells of at most `maxPoints`. */
function cells(sites: Sites, points: Int32Array, maxPoints: number, units?: readonly number[]): Int32Array[] {
  if (points.length <= maxPoints) return [points];
  const { dimension, offsets } = sites;
  const firstRows = points.map((point) => offsets[point]);
  const axis = longestAxis(boundingBox(selectRows(sites, firstRows)), units);
  const sorted = points.toSorted(
    (a, b) => sites.points[a * dimension + axis] - sites.points[b * dimension + axis],
  );
  const half = points.length >> 1;
  return [sorted.subarray(0, half), sorted.subarray(half)].flatMap((part) =>
    cells(sites, part, maxPoints, units),
  );
}

function pointsFor(sites: Sites, rows: number): number {
  return Math.max(1, Math.floor((rows * pointCount(sites)) / sites.quantities.length));
}

/** Compact parts of about `rows` readings at most, when distances along the inputs are measured in `units`. */
export function neighbourhoods(data: Data, rows: number, units?: readonly number[]): Data[] {
  const { sites } = data.tiling;
  return cells(sites, indices(pointCount(sites)), pointsFor(sites, rows), units).map((cell) =>
    subset(data, rowsAt(sites, cell)),
  );
}

/**
 * The `kept` readings and about `rows` others. Scattered points show the long length scales. Groups of neighbours
 * show the short ones and the noise, which thinning alone would confuse.
 */
export function thinned(data: Data, rows: number, random: () => number, kept: ReadonlySet<number>): Data {
  const { origins, size } = data.tiling;
  const others = indices(size).filter((row) => !kept.has(origins[row]));
  const sites = selectRows(data.tiling.sites, others);
  const [count, wanted] = [pointCount(sites), pointsFor(sites, rows)];
  const { lower, upper } = boundingBox(sites);
  const sides = upper.map((high, d) => high - lower[d]);
  const chosen = new Set<number>();
  const pick = () => Math.floor(random() * count);
  for (let group = 0; group < (NEIGHBOUR_SHARE * wanted) / GROUP_POINTS; group++) {
    for (const point of nearest(sites, pick(), sides)) chosen.add(point);
  }
  while (chosen.size < Math.min(wanted, count)) chosen.add(pick());
  const picked = new Set(rowsAt(sites, chosen).map((row) => others[row]));
  return subset(
    data,
    indices(size).filter((row) => picked.has(row) || kept.has(origins[row])),
  );
}

function nearest(sites: Sites, centre: number, units: readonly number[]): number[] {
  const { dimension, points } = sites;
  let found: { point: number; distance: number }[] = [];
  for (let point = 0, count = pointCount(sites); point < count; point++) {
    let distance = 0;
    for (let d = 0; d < dimension; d++) {
      const gap = (points[point * dimension + d] - points[centre * dimension + d]) / (units[d] || 1);
      distance += gap * gap;
    }
    if (found.length === GROUP_POINTS && distance >= found[GROUP_POINTS - 1].distance) continue;
    found = [...found, { point, distance }].sort((a, b) => a.distance - b.distance).slice(0, GROUP_POINTS);
  }
  return found.map(({ point }) => point);
}
