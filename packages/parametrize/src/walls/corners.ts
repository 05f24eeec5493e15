/**
 * Where two walls meet, their potentials must agree, or the field would have a point source or a point force there. This
 * fixes some of the null potentials that each wall may add, such as the stream function's constants. The others are modes.
 */
import type { Matrix } from "@weylgp/algebra";
import { type Box, combination, fromRational, jetOf, multiIndices, type Smooth, sum } from "@weylgp/smooth";
import { isZero, total } from "@weylgp/smooth/internal";
import { ProblemError } from "../errors.js";
import { extentsOf, GAP, type Hypersurface, meetingsOf } from "./points.js";
import type { WallStructure } from "./wall.js";

export interface Meeting {
  readonly walls: readonly [number, number];
  readonly point: readonly number[];
}

/** Of a long edge that two meshes share, so many points settle the few constants. */
const MOST_POINTS = 24;
/** Rows have entries near 1, and points are known to within `GAP`. */
const TOLERANCE = 100 * GAP;

export function findMeetings(
  walls: readonly Hypersurface[],
  box: Box,
  isInField: (point: number[]) => boolean,
): Meeting[] {
  return walls.flatMap((wall, i) =>
    walls.slice(0, i).flatMap((other, j) => {
      const points = meetingsOf(other, wall, box).filter(isInField);
      const stride = Math.ceil(points.length / MOST_POINTS);
      return points.filter((_, k) => k % stride === 0).map((point): Meeting => ({ walls: [j, i], point }));
    }),
  );
}

const dot = (a: readonly number[], b: readonly number[]) => a.reduce((s, x, i) => s + x * b[i], 0);

/** Linear equations, kept as orthonormal rows. */
class Orthonormal {
  readonly rows: { row: number[]; value: number }[] = [];

  /** @returns what is left of the value if the row depends on earlier ones, else 0. */
  add(given: readonly number[], wanted: number): number {
    let [row, value] = [[...given], wanted];
    for (const known of this.rows) {
      const share = dot(row, known.row);
      [row, value] = [row.map((x, k) => x - share * known.row[k]), value - share * known.value];
    }
    const length = Math.sqrt(dot(row, row));
    if (length <= TOLERANCE * Math.max(1, Math.sqrt(dot(given, given)))) return value;
    this.rows.push({ row: row.map((x) => x / length), value: value / length });
    return 0;
  }
}

export interface Joining {
  readonly walls: readonly Hypersurface[];
  readonly potential: Matrix;
  readonly structure: WallStructure;
  readonly meetings: readonly Meeting[];
}

export interface Joined {
  /** For each wall, the given potential plus null potentials. */
  readonly potentials: Smooth[][];
  /** The ways of adding null potentials that keep the corners joined and change the field. */
  readonly free: Smooth[][][];
}

function mismatch({ walls }: Joining, { walls: [i, j], point }: Meeting): ProblemError {
  const place = point.map((x) => Number(x.toPrecision(4))).join(", ");
  return new ProblemError(
    "contradiction",
    `The conditions on ${walls[i].label} and on ${walls[j].label} cannot be joined exactly where they meet, near (${place}). ` +
      "What flows into a closed region must also leave it, and loads must balance. Correct the values, or leave an end open: its flux is then learned.",
    walls[j].path,
  );
}

/** @throws ProblemError if the corners cannot all be joined. */
export function joinAtCorners(joining: Joining, given: readonly (readonly Smooth[])[]): Joined {
  const { potential, structure, meetings } = joining;
  const { plans, gauge, box } = structure;
  const [dimension, size] = [box.lower.length, Math.max(...extentsOf(box))];
  const unknowns = plans.flatMap(({ nullPotentials }, wall) =>
    nullPotentials.map((column) => ({ wall, column, parts: column.map((p) => fromRational(p, box)) })),
  );
  const equations = meetings.flatMap((meeting) =>
    Array.from({ length: potential.columns }, (_, k) => {
      const [i, j] = meeting.walls;
      const ordersOn = (wall: number) => plans[wall].inhomogeneous.orders[k];
      const order =
        Math.min(ordersOn(i), ordersOn(j), Math.max(...potential.column(k).map((p) => p.order))) - 1;
      if (order < 0) return [];
      const jet = (f: Smooth) => jetOf(f, dimension, order)(meeting.point);
      const [a, b] = [jet(given[i][k]), jet(given[j][k])];
      const jets = unknowns.map(({ wall, parts }) => (wall === i || wall === j ? jet(parts[k]) : undefined));
      return multiIndices(dimension, order).map((orders, place) => {
        const unit = size ** total(orders);
        const row = unknowns.map(({ wall }, u) => (wall === i ? unit : -unit) * (jets[u]?.[place] ?? 0));
        return { meeting, row, value: unit * (b[place] - a[place]) };
      });
    }).flat(),
  );
  const probes = [box.lower, box.upper, ...meetings.map(({ point }) => point)];
  const sizes = given
    .flat()
    .filter((f) => !isZero(f))
    .flatMap((f) => probes.map((point) => jetOf(f, dimension, 0)(point)[0]));
  const scale = Math.max(0, ...sizes.filter(Number.isFinite).map(Math.abs));
  const system = new Orthonormal();
  for (const { meeting, row, value } of equations)
    if (!(Math.abs(system.add(row, value)) <= TOLERANCE * scale)) throw mismatch(joining, meeting);
  // Adding the same gauge to every wall changes nothing.
  for (const column of gauge)
    system.add(
      unknowns.map((unknown) => Number(unknown.column === column)),
      0,
    );
  const solution = unknowns.map((_, u) => system.rows.reduce((s, { row, value }) => s + value * row[u], 0));
  const bound = system.rows.length;
  for (const [u] of unknowns.entries())
    system.add(
      unknowns.map((_, v) => Number(u === v)),
      0,
    );
  const onWalls = (weights: readonly number[]) =>
    given.map((own, wall) =>
      own.map((_, k) =>
        combination(
          unknowns.map(({ parts }) => parts[k]),
          weights.map((weight, u) => (unknowns[u].wall === wall ? weight : 0)),
        ),
      ),
    );
  return {
    potentials: onWalls(solution).map((own, wall) => own.map((f, k) => sum(f, given[wall][k]))),
    free: system.rows.slice(bound).map(({ row }) => onWalls(row)),
  };
}
