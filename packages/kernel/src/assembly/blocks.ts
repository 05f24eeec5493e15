// Sites in the layout that the strips take, with the operators' coefficients at each reading.
import type { Sites } from "@weylgp/gp";
import { STRIP, type Strip } from "../base/strip.js";

/** The readings of one quantity within a block, in ascending order. */
export interface Group {
  readonly quantity: number;
  readonly rows: Int32Array;
  /** The point of each reading, counted from the start of the block. */
  readonly points: Int32Array;
  /** The coefficient of the quantity's term t at reading s is entry `t * rows.length + s`. */
  readonly coefficients: Float64Array;
}

/** As many consecutive points as fit in a strip. */
export interface Block {
  /** The number of its first point. */
  readonly start: number;
  readonly count: number;
  /** The kernel's inputs at each point. */
  readonly coordinates: readonly Strip[];
  /** Point p of the block owns the rows from `offsets[p]` up to `offsets[p + 1]`. */
  readonly offsets: Int32Array;
  readonly groups: readonly Group[];
  /** For each row, counted from the block's first: its group, and its place in that. */
  readonly groupOf: Int32Array;
  readonly placeOf: Int32Array;
}

export interface Blocks {
  readonly pointCount: number;
  readonly blocks: readonly Block[];
}

const NONE = new Float64Array(0);

/** Cuts one allocation into arrays of the lengths asked for. */
function carve<T extends { subarray(start: number, end: number): T }>(whole: T): (length: number) => T {
  let used = 0;
  return (length) => {
    used += length;
    return whole.subarray(used - length, used);
  };
}

function layOutBlock(sites: Sites, start: number): Block {
  const offsets = sites.offsets.slice(start, start + STRIP + 1);
  const count = offsets.length - 1;
  const read = sites.quantities.subarray(offsets[0], offsets[count]);
  const integers = carve(new Int32Array(4 * read.length));
  const [groupOf, placeOf] = [integers(read.length), integers(read.length)];
  const present: number[] = [];
  const sizes: number[] = [];
  for (let r = 0; r < read.length; r++) {
    let group = present.indexOf(read[r]);
    if (group < 0) {
      group = present.push(read[r]) - 1;
      sizes.push(0);
    }
    groupOf[r] = group;
    placeOf[r] = sizes[group]++;
  }
  const groups = present.map((quantity, g) => ({
    quantity,
    rows: integers(sizes[g]),
    points: integers(sizes[g]),
    coefficients: NONE,
  }));
  for (let p = 0; p < count; p++) {
    for (let row = offsets[p]; row < offsets[p + 1]; row++) {
      const group = groups[groupOf[row - offsets[0]]];
      group.rows[placeOf[row - offsets[0]]] = row;
      group.points[placeOf[row - offsets[0]]] = p;
    }
  }
  return { start, count, coordinates: [], offsets, groups, groupOf, placeOf };
}

/** Blocks that have no coordinates and coefficients yet. */
export function layOut(sites: Sites): Block[] {
  const length = Math.ceil((sites.offsets.length - 1) / STRIP);
  return Array.from({ length }, (_, k) => layOutBlock(sites, k * STRIP));
}

/** The same layout with zeros for coordinates, and for the coefficients of each quantity's terms. */
export function withZeros(block: Block, dimension: number, termCounts: readonly number[]): Block {
  const { count, groups } = block;
  const length = groups.reduce(
    (sum, { quantity, rows }) => sum + termCounts[quantity] * rows.length,
    dimension * count,
  );
  const doubles = carve(new Float64Array(length));
  return {
    ...block,
    coordinates: Array.from({ length: dimension }, () => doubles(count)),
    groups: groups.map(({ quantity, rows, points }) => ({
      quantity,
      rows,
      points,
      coefficients: doubles(termCounts[quantity] * rows.length),
    })),
  };
}

export function coefficientAt({ coefficients, rows }: Group, term: number, place: number): number {
  return coefficients[term * rows.length + place];
}
