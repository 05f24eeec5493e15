/** Points on walls and where walls meet, in floating point. They steer the construction, and prove nothing. */
import { boundsOf, meetingPoints, type Shape } from "@weylgp/geometry";
import { type Box, jetOf } from "@weylgp/smooth";
import type { EquationWall, ShapeWall } from "./wall.js";

export type Hypersurface = ShapeWall | EquationWall;

export interface WallPoint {
  readonly point: readonly number[];
  /** Of either sign. Its part along the wall's `normalAxes` has length 1. */
  readonly normal: readonly number[];
}

/** Enough starts for Newton's method to find each sheet of a wall that takes up a hundredth of the box. */
const STARTS = 400;
/** Walls that only touch halve their gap in each step. */
const NEWTON_STEPS = 60;
/** As a share of the box: files round coordinates to about six digits. */
export const GAP = 1e-6;

const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, x, i) => sum + x * b[i], 0);

export function extentsOf({ lower, upper }: Box): number[] {
  const extents = lower.map((low, axis) => upper[axis] - low);
  return extents.map((extent) => extent || Math.max(...extents) || 1);
}

/** Point k of Roberts's additive recurrence, which fills the box evenly. */
export function spread(box: Box, k: number): number[] {
  let ratio = 2;
  for (let step = 0; step < 20; step++) ratio = (1 + ratio) ** (1 / (box.lower.length + 1));
  return box.lower.map(
    (low, axis) => low + ((0.5 + (k + 1) / ratio ** (axis + 1)) % 1) * (box.upper[axis] - low),
  );
}

function embedded({ axes }: ShapeWall, own: readonly number[], others: readonly number[]): number[] {
  return others.map((value, axis) => own[axes.indexOf(axis)] ?? value);
}

/** The corners of each segment or triangle. */
function facetsOf(shape: Shape): number[][][] {
  if (shape.kind === "mesh") {
    const { vertices, triangles } = shape;
    return Array.from({ length: triangles.length / 3 }, (_, k) =>
      triangles.slice(3 * k, 3 * k + 3).map((v) => vertices.slice(3 * v, 3 * v + 3)),
    );
  }
  return shape.paths.flatMap(({ vertices, closed }) =>
    Array.from({ length: vertices.length / 2 - Number(!closed) }, (_, k) =>
      [2 * k, (2 * k + 2) % vertices.length].map((at) => vertices.slice(at, at + 2)),
    ),
  );
}

/** The common zeros of some equations that Newton's method reaches from all over the box, and that lie in it. */
function zerosOf(walls: readonly EquationWall[], box: Box, starts: number): number[][] {
  const extents = extentsOf(box);
  const jets = walls.map(({ level }) => jetOf(level, extents.length, 1));
  const step = (point: number[]): number[] => {
    // Gram–Schmidt on the gradients gives the shortest step, in units of the box.
    const planes: { direction: number[]; distance: number }[] = [];
    for (const jet of jets) {
      let [value, ...slope] = jet(point);
      slope = slope.map((s, axis) => s * extents[axis]);
      for (const { direction, distance } of planes) {
        const share = dot(slope, direction);
        [value, slope] = [value - share * distance, slope.map((s, axis) => s - share * direction[axis])];
      }
      const length = Math.hypot(...slope);
      planes.push({ direction: slope.map((s) => s / length), distance: value / length });
    }
    return extents.map((_, axis) =>
      planes.reduce((sum, plane) => sum - plane.distance * plane.direction[axis], 0),
    );
  };
  const isInside = (point: number[], margin: number) =>
    point.every((x, i) => x >= box.lower[i] - margin * extents[i] && x <= box.upper[i] + margin * extents[i]);
  return Array.from({ length: starts }, (_, k) => spread(box, k)).flatMap((start) => {
    let point = start;
    for (let count = 0; count < NEWTON_STEPS && isInside(point, 1); count++) {
      const change = step(point);
      point = point.map((x, axis) => x + change[axis] * extents[axis]);
      if (Math.hypot(...change) < GAP / 1000) return isInside(point, GAP) ? [point] : [];
    }
    return [];
  });
}

/** The middle of every segment or triangle of a shape, or some points of an equation's zeros in the box. */
export function pointsOf(wall: Hypersurface, box: Box): WallPoint[] {
  const unit = (normal: number[]) => {
    const length = Math.hypot(...wall.normalAxes.map((axis) => normal[axis]));
    return normal.map((x) => x / length);
  };
  if (wall.kind === "equation") {
    const jet = jetOf(wall.level, box.lower.length, 1);
    return zerosOf([wall], box, STARTS).map((point) => ({
      point,
      normal: unit([...jet(point).subarray(1)]),
    }));
  }
  const none = box.lower.map(() => 0);
  const others = Array.from({ length: STARTS }, (_, k) => spread(box, k));
  return facetsOf(wall.shape).map((corners, k) => {
    const [a, b] = corners.slice(1).map((corner) => corner.map((x, i) => x - corners[0][i]));
    const normal = b
      ? a.map((_, i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
      : [a[1], -a[0]];
    const middle = a.map((_, i) => corners.reduce((sum, corner) => sum + corner[i], 0) / corners.length);
    return { point: embedded(wall, middle, others[k % STARTS]), normal: unit(embedded(wall, normal, none)) };
  });
}

export function sizeOf({ shape }: ShapeWall): number {
  const { lower, upper } = boundsOf([shape]);
  return Math.hypot(...lower.map((low, i) => upper[i] - low));
}

/** The vertices on the equation's zeros, and the points where edges cross them. */
function crossings(wall: ShapeWall, { level }: EquationWall, others: readonly number[]): number[][] {
  const jet = jetOf(level, others.length, 1);
  const gap = GAP * sizeOf(wall);
  const known = new Map<string, number>();
  const heightAt = (own: readonly number[]) => {
    const [value, ...slope] = jet(embedded(wall, own, others));
    return value / Math.hypot(...slope);
  };
  const height = (vertex: number[]) => {
    const value = known.get(String(vertex)) ?? heightAt(vertex);
    known.set(String(vertex), value);
    return value;
  };
  const onEdge = (from: number[], to: number[]): number[][] => {
    if (Math.abs(height(from)) <= gap) return [from];
    if (!(Math.abs(height(to)) > gap && height(from) * height(to) < 0)) return [];
    let [near, far] = [from, to];
    for (let count = 0; count < 50; count++) {
      const middle = near.map((x, i) => (x + far[i]) / 2);
      if (heightAt(middle) * height(from) > 0) near = middle;
      else far = middle;
    }
    return [near];
  };
  return facetsOf(wall.shape)
    .flatMap((corners) => corners.flatMap((corner, k) => onEdge(corner, corners[(k + 1) % corners.length])))
    .map((own) => embedded(wall, own, others));
}

/** Points that two walls share. Equations are searched only in the box. */
export function meetingsOf(a: Hypersurface, b: Hypersurface, box: Box): number[][] {
  if (a.kind === "equation")
    return b.kind === "equation" ? zerosOf([a, b], box, STARTS / 8) : meetingsOf(b, a, box);
  // Inputs that the shape does not depend on, such as time, are tried at a few values.
  const others = Array.from({ length: a.axes.length < box.lower.length ? 5 : 1 }, (_, k) => spread(box, k));
  if (b.kind === "equation") return others.flatMap((rest) => crossings(a, b, rest));
  return meetingPoints(a.shape, b.shape).flatMap((own) => others.map((rest) => embedded(a, own, rest)));
}
