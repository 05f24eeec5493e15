// Settles the field's side of each wall, and the lengths that the prior is measured in.
import { findSides, measureOf, pointsOn, regionOf, type Shape } from "@weylgp/geometry";
import type { Box } from "@weylgp/gp";
import type { Law } from "@weylgp/parametrize";
import { type Hypersurface, spatialAxes } from "@weylgp/parametrize/internal";
import { toNumber } from "@weylgp/rational";
import { compile } from "@weylgp/smooth";
import { differentiatedAxes } from "./curl.js";
import { wallFunctionsOf } from "./functions.js";
import { type Placement, surfacesOf } from "./placement.js";
import { tiled, tilingOf } from "./tiling.js";
import { findThreads } from "./tubes/threads.js";

/** So many readings show the median distance from the walls, and the field's side. */
const MOST_POINTS = 400;
/** The depth is at most this share of a curve's length, or of the root of a surface's area. */
const [SHARE_OF_LENGTH, SHARE_OF_WIDTH] = [1 / 100, 1 / 50];
/** An equation's wall is taken to be about as long as the way round the field. */
const LENGTH_OF_EQUATION = 3;

/** `points` lie in the field, and `box` frames it. */
export function placeWalls(law: Law, points: Float64Array, box: Box): Placement {
  const [walls, dimension] = [surfacesOf(law), law.inputs.length];
  const stride = Math.ceil(points.length / dimension / MOST_POINTS);
  const some = Array.from({ length: points.length / dimension }, (_, k) => [
    ...points.subarray(k * dimension, (k + 1) * dimension),
  ]).filter((_, k) => k % stride === 0);
  const centre = box.lower.map((low, axis) => (low + box.upper[axis]) / 2);
  const probes = Float64Array.from((some.length > 0 ? some : [centre]).flat());
  const axes = walls.find(({ kind }) => kind === "shape")?.axes ?? [];
  const tiling = tilingOf(law);
  const shapes = walls.flatMap((wall): Shape[] => (wall.kind === "shape" ? [tiled(wall, tiling)] : []));
  const projected = (point: readonly number[]) => axes.map((axis) => point[axis]);
  const sides = findSides(shapes, some.flatMap(projected), {
    lower: projected(box.lower),
    upper: projected(box.upper),
  });
  const region = shapes.length > 0 ? regionOf(shapes, sides) : undefined;
  const signs = walls.map((wall) => {
    if (wall.kind === "shape") return sideOfFlatShape(wall, region);
    const [levels] = compile([wall.level], dimension)(probes)().values;
    return levels.reduce((sum, level) => sum + (Math.sign(level) || 0), 0) < 0 ? -1 : 1;
  });
  const across =
    walls.length > 0
      ? walls.flatMap(({ normalAxes }) => normalAxes)
      : spatialAxes(law.ring, law.listed.inputs);
  const size = Math.max(...across.map((axis) => box.upper[axis] - box.lower[axis]), 0) || 1;
  const rough = { sides, signs, box, size, depth: size, threads: [] };
  if (walls.length === 0) return rough;

  const functions = wallFunctionsOf(law, rough);
  const [heights] = compile([functions.of([...walls.keys()]).phi], dimension)(probes)().values;
  const off = heights.filter((height) => height > 1e-6 * size).toSorted();
  const measure = walls.reduce((sum, wall) => sum + (wall.kind === "shape" ? measureOf(wall.shape) : 0), 0);
  const ofShapes = axes.length === 3 ? SHARE_OF_WIDTH * Math.sqrt(measure) : SHARE_OF_LENGTH * measure;
  const length = Math.max(size, ...differentiatedAxes(law).map((axis) => box.upper[axis] - box.lower[axis]));
  const ofEquations = shapes.length < walls.length ? SHARE_OF_LENGTH * LENGTH_OF_EQUATION * length : 0;
  const depth = Math.min(off[off.length >> 1] ?? Infinity, Math.max(ofShapes, ofEquations));
  return { ...rough, depth, threads: findThreads(law, functions, some.length > 0 ? some : [centre], size) };
}

function sideOfFlatShape(
  wall: Hypersurface & { kind: "shape" },
  region: ReturnType<typeof regionOf> | undefined,
): number {
  if (!wall.polynomial || !region) return 1;
  const middle = pointsOn(wall.shape, 1).points.subarray(0, wall.axes.length);
  const outward = region.normalAt(middle);
  const slope = wall.polynomial.terms.reduce(
    (sum, { coefficient, exponents }) =>
      sum + toNumber(coefficient) * (outward[wall.axes.indexOf(exponents.indexOf(1))] ?? 0),
    0,
  );
  return slope > 0 ? -1 : 1;
}
