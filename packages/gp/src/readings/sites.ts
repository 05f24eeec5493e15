import type { Box, Sites } from "../covariance.js";

export const NO_SITES: Sites = {
  dimension: 0,
  points: new Float64Array(),
  offsets: new Int32Array(1),
  quantities: new Int32Array(),
};

export function pointCount(sites: Sites): number {
  return sites.offsets.length - 1;
}

export function pointAt({ points, dimension }: Sites, point: number): Float64Array {
  return points.subarray(point * dimension, (point + 1) * dimension);
}

export function endAt({ points, ends = points, dimension }: Sites, point: number): Float64Array {
  return ends.subarray(point * dimension, (point + 1) * dimension);
}

/** The point that a row reads. */
export function ownerOf({ offsets }: Sites, row: number): number {
  let low = 0;
  let high = offsets.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (offsets[middle] <= row) low = middle;
    else high = middle;
  }
  return low;
}

export function describeRow(sites: Sites, row: number): string {
  return `at the point (${pointAt(sites, ownerOf(sites, row)).join(", ")})`;
}

/** The rows of these points, in their order. */
export function rowsAt({ offsets }: Sites, points: Iterable<number>): Int32Array {
  const rows: number[] = [];
  for (const point of points) for (let row = offsets[point]; row < offsets[point + 1]; row++) rows.push(row);
  return Int32Array.from(rows);
}

/** The given rows, in their order. Neighbours in it that read one point still share it. */
export function selectRows(sites: Sites, rows: Int32Array): Sites {
  const { dimension } = sites;
  const points = new Float64Array(rows.length * dimension);
  const ends = sites.ends && new Float64Array(points.length);
  const offsets = new Int32Array(rows.length + 1);
  let count = 0;
  for (let i = 0, point = -1; i < rows.length; i++) {
    if (point >= 0 && rows[i] >= sites.offsets[point] && rows[i] < sites.offsets[point + 1]) continue;
    point = ownerOf(sites, rows[i]);
    for (let d = 0; d < dimension; d++) points[count * dimension + d] = sites.points[point * dimension + d];
    if (sites.ends) ends?.set(endAt(sites, point), count * dimension);
    offsets[count++] = i;
  }
  offsets[count] = rows.length;
  return {
    dimension,
    points: points.subarray(0, count * dimension),
    ends: ends?.subarray(0, count * dimension),
    offsets: offsets.subarray(0, count + 1),
    quantities: rows.map((row) => sites.quantities[row]),
  };
}

/** The points from `first` up to, but without, `end`. */
export function slicePoints(sites: Sites, first: number, end: number): Sites {
  const { dimension, points, offsets, quantities } = sites;
  return {
    dimension,
    points: points.subarray(first * dimension, end * dimension),
    ends: sites.ends?.subarray(first * dimension, end * dimension),
    offsets: offsets.slice(first, end + 1).map((offset) => offset - offsets[first]),
    quantities: quantities.subarray(offsets[first], offsets[end]),
  };
}

export function boundingBox({ dimension, points: starts, ends }: Sites): Box {
  const lower = new Array<number>(dimension).fill(Infinity);
  const upper = new Array<number>(dimension).fill(-Infinity);
  for (const points of ends ? [starts, ends] : [starts]) {
    for (let i = 0; i < points.length; i++) {
      const d = i % dimension;
      if (points[i] < lower[d]) lower[d] = points[i];
      if (points[i] > upper[d]) upper[d] = points[i];
    }
  }
  return { lower, upper };
}

export function boxAround(a: Box, b: Box): Box {
  return {
    lower: a.lower.map((value, d) => Math.min(value, b.lower[d])),
    upper: a.upper.map((value, d) => Math.max(value, b.upper[d])),
  };
}

/** Whether the point is in the box, or at most `margins` outside it. */
export function isInside(
  { lower, upper }: Box,
  point: ArrayLike<number>,
  margins?: readonly number[],
): boolean {
  return lower.every((low, d) => Math.max(low - point[d], point[d] - upper[d]) <= (margins?.[d] ?? 0));
}

/** The input along which the box is the most units long. */
export function longestAxis({ lower, upper }: Box, units?: readonly number[]): number {
  const lengths = lower.map((low, d) => (upper[d] - low) / (units?.[d] ?? 1) || 0);
  return Math.max(0, lengths.indexOf(Math.max(...lengths)));
}
