// The conditions on walls that wall functions build in: whether a combined prior keeps them, and their terms at points.
import type { Law } from "@weylgp/parametrize";
import {
  type Hypersurface,
  pointsOf,
  smoothCondition,
  type WallCondition,
} from "@weylgp/parametrize/internal";
import { compile, type Orders } from "@weylgp/smooth";
import type { Fit } from "../predictive/fit.js";
import { interleave } from "../readings/table.js";
import type { Part, Specification } from "../specification/specification.js";
import { slopeOf, wallFunctionsOf } from "./functions.js";
import { placeWalls } from "./place.js";
import { surfacesOf } from "./placement.js";

/** Σ coefficients·∂^orders (output) + offsets = 0, with a value at each point. */
export interface WallRule {
  readonly label: string;
  readonly exact: boolean;
  readonly points: Float64Array;
  readonly terms: readonly {
    readonly output: number;
    readonly orders: Orders;
    readonly coefficients: Float64Array;
  }[];
  readonly offsets: Float64Array;
}

const keyOf = (wall: Hypersurface, { row }: WallCondition) =>
  JSON.stringify([wall.kind === "shape" ? wall.shape : wall.label, row.map(String)]);

const isHomogeneous = ({ offset, smoothOffset }: WallCondition) => offset.numerator.isZero && !smoothOffset;

/** A sum keeps a condition that every part has, if only one has a right-hand side and no window is differentiated. */
function isKept(wall: Hypersurface, condition: WallCondition, parts: readonly Part[]): boolean {
  const copies = parts.map(({ law }) =>
    surfacesOf(law).flatMap((own) =>
      own.conditions.filter((other) => keyOf(own, other) === keyOf(wall, condition)),
    ),
  );
  const windows = parts.flatMap((part) => part.windows.map(({ input }) => part.law.inputs.indexOf(input)));
  const driven = copies.flat().filter((copy) => !isHomogeneous(copy));
  return (
    copies.every(({ length }) => length > 0) &&
    driven.every((copy) => copy === condition && windows.length === 0) &&
    smoothCondition(condition).terms.every(({ orders }) => windows.every((axis) => orders[axis] === 0))
  );
}

/** The labels of the conditions and periods that a combined prior does not keep. */
export function lostWalls({ parts }: Specification): string[] {
  const laws: Law[] = parts.map(({ law }) => law).filter(({ structure }) => structure);
  const conditions = laws
    .flatMap(surfacesOf)
    .flatMap((wall) => wall.conditions.filter((own) => !isKept(wall, own, parts)));
  const periods = laws.flatMap(({ inputs, structure }) =>
    inputs.filter((name, axis) => {
      const period = structure?.periods[axis];
      const keeps = ({ law, windows }: Part) =>
        law.structure?.periods[axis] === period && windows.every(({ input }) => input !== name);
      return period !== undefined && !parts.every(keeps);
    }),
  );
  return [
    ...new Set([
      ...conditions.map(({ label }) => label),
      ...periods.map((name) => `the period along ${name}`),
    ]),
  ];
}

export function wallRules(
  { specification: { parts }, observations, region }: Fit,
  count: number,
): WallRule[] {
  return parts.flatMap(({ law }) => {
    const dimension = law.inputs.length;
    if (!law.structure) return [];
    const functions = wallFunctionsOf(law, placeWalls(law, interleave(observations, law.inputs), region.box));
    return functions.walls.flatMap((wall, index) => {
      const all = pointsOf(wall, region.box).filter(
        ({ point }) => wall.kind === "shape" || !region.isOutside(Float64Array.from(point)),
      );
      const chosen = all.filter((_, k) => k % Math.ceil(all.length / count) === 0).map(({ point }) => point);
      const points = Float64Array.from(chosen.flat());
      const { phi } = functions.of([index]);
      const inward = compile(
        law.inputs.map((_, axis) => slopeOf(phi, axis, dimension)),
        dimension,
      )(points)().values;
      const withNormals = Float64Array.from(
        chosen.flatMap((point, k) => [...point, ...inward.map((slopes) => -slopes[k])]),
      );
      return wall.conditions.map((condition): WallRule => {
        const { terms, value } = smoothCondition(condition);
        const [values, ...coefficients] = compile(
          [value, ...terms.map(({ coefficient }) => coefficient)],
          2 * dimension,
        )(withNormals)().values;
        return {
          label: condition.label,
          exact: isKept(wall, condition, parts),
          points,
          terms: terms.map(({ output, orders }, k) => ({ output, orders, coefficients: coefficients[k] })),
          offsets: values.map((own) => -own),
        };
      });
    });
  });
}
