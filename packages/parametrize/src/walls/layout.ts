/** Sorts the faces of a problem into bodies that lie apart over the reals. */
import type { Polynomial } from "@weylgp/algebra";
import { type Rational, toNumber } from "@weylgp/rational";
import type { Face, Setting } from "../conditions.js";
import { centreOf, logRadius, topSize } from "../frame.js";
import { valueAt } from "../polynomials.js";
import { levelOf } from "./factor.js";
import { type Box, mayVanish, sheetCount } from "./real.js";

export type Body = readonly Face[];

/** An ellipse, ellipsoid or elliptic cylinder: the wall is `pole` − `level`, and `pole` vanishes only at its centre. */
export interface RoundWall {
  readonly face: Face;
  readonly centre: readonly Rational[];
  readonly pole: Polynomial;
  readonly level: Rational;
}

export interface Layout {
  readonly bodies: readonly Body[];
  /** Whether two bodies meet outside the domain or region. */
  readonly touchesOutside: boolean;
  /** Round walls that the field lies outside of. */
  readonly holes: readonly RoundWall[];
  /** Those, or a lone round wall where nothing tells on which side the field lies. */
  readonly obstacles: readonly RoundWall[];
  /** The multiple of a face's polynomial that is positive on all other bodies, if there is one. */
  facing(face: Face): Polynomial | undefined;
  /** The size of the walls. */
  readonly radius: number;
}

/** Walls that meet only this many times their size away count as apart. */
const FAR = 1e4;
const RESOLUTION = 1e-6;

/** Vanishes to second order on the face, and is positive elsewhere. */
export function faceFunction(face: Face): Polynomial {
  const { ring } = face[0];
  return ring.sum(face.map((p) => ring.pow(ring.scale(p, topSize(p).inverse()), 2)));
}

function areParallel(a: Face, b: Face): boolean {
  return a.length === 1 && b.length === 1 && levelOf(a[0], b[0]) !== undefined;
}

function roundWall(face: Face): RoundWall | undefined {
  const [wall] = face;
  if (face.length > 1 || wall.degree !== 2) return undefined;
  const centre = centreOf(wall.ring, face);
  const level = valueAt(wall, centre).neg();
  const pole = wall.ring.add(wall, wall.ring.constant(level));
  return level.gt(0) && sheetCount(pole) === 0 ? { face, centre, pole, level } : undefined;
}

function merge(bodies: readonly Body[], belongTogether: (a: Body, b: Body) => boolean): Body[] {
  return bodies.reduce((merged: Body[], body) => {
    const joined = merged.filter((other) => belongTogether(other, body));
    return [...merged.filter((other) => !joined.includes(other)), [...joined.flat(), ...body]];
  }, []);
}

export function layoutOf({ faces, domain, region }: Setting): Layout {
  const size = logRadius(faces.flat());
  const radius = Number.isFinite(size) ? 10 ** size : 1;
  const resolution = RESOLUTION * radius;
  const everywhere: Box = domain.map(() => [-FAR * radius, FAR * radius]);
  const inside: Box = domain.map((range, i) =>
    range ? [toNumber(range[0]) - resolution, toNumber(range[1]) + resolution] : everywhere[i],
  );
  const isInside = (functions: Face) => mayVanish(functions, inside, resolution, region);
  const crossings: [Face, Face][] = [];
  // Walls that both bound the domain and meet outside it, as in a nozzle, leave a gap for flux. A domain that shows only
  // the middle of a closed box does not open its corners.
  const meet = (a: Face, b: Face) => {
    if (areParallel(a, b) || !mayVanish([...a, ...b], everywhere, resolution)) return false;
    crossings.push([a, b]);
    return isInside([...a, ...b]) || !isInside(a) || !isInside(b);
  };
  const connected = merge(
    faces.map((face) => [face]),
    (a, b) => a.some((face) => meet(face, b[0])),
  );
  // Polynomials tell parallel faces apart, and give the exact flow between them.
  const bodies = merge(connected, (a, b) => [...a, ...b].every((face) => areParallel(face, a[0])));
  const touchesOutside = crossings.some(
    ([a, b]) => !bodies.some((body) => body.includes(a) && body.includes(b)),
  );
  const round = faces.flatMap((face) => roundWall(face) ?? []);
  const holes = round.filter(({ face, centre }) => {
    if (region.length > 0) return region.some((bound) => valueAt(bound, centre).lt(0));
    // A field inside the wall would have nothing to do with a face that lies wholly outside it.
    return faces.some(
      (other) => other !== face && !mayVanish(other, everywhere, resolution, [face[0].ring.neg(face[0])]),
    );
  });
  const obstacles = faces.length === 1 && region.length === 0 ? round : holes;
  const facing = (face: Face) => {
    const others = bodies.filter((body) => !body.includes(face)).flat();
    const wall = face[0].ring.scale(face[0], topSize(face[0]).inverse());
    const sides = [wall, wall.ring.neg(wall)].filter((side) =>
      others.some((other) => mayVanish(other, inside, resolution, [side, ...region])),
    );
    return face.length === 1 && sides.length === 1 ? sides[0] : undefined;
  };
  return { bodies, touchesOutside, holes, obstacles, facing, radius };
}
