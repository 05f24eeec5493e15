/** Where the walls of a problem lie. One entry may describe several. */
import type { Polynomial, Ring } from "@weylgp/algebra";
import { componentsOf, type Shape } from "@weylgp/geometry";
import { rational } from "@weylgp/rational";
import { type Box, fromRational } from "@weylgp/smooth";
import type { Path } from "../path.js";
import { primitive, variablesOf } from "../polynomials.js";
import { normalAxesOf } from "../read/normal.js";
import type { ReadShape } from "../read/shape.js";
import type { AlgebraicWall, LevelWall } from "../read/wall.js";
import { variablesIn } from "../smooth/calculus.js";
import { formulaOf } from "../smooth/formula.js";
import { toSmooth } from "../smooth/numeric.js";
import { formatFormula } from "../smooth/text.js";
import type { EquationWall, ShapeWall, VarietyWall } from "./wall.js";

type Bare<T> = T extends unknown ? Omit<T, "conditions"> : never;

/** A wall without its conditions, which are to hold to this order. Equal walls have equal keys. */
export interface Place {
  readonly wall: Bare<ShapeWall | EquationWall | VarietyWall>;
  readonly key: string;
  readonly power: number;
}

/** A slope this small comes from rounding, as in cos(π/2). */
const LEAST_SLOPE = 1e-12;

/** The polynomial of a straight polyline, or of a flat mesh across an axis. */
function flatPolynomial(ring: Ring, shape: Shape, axes: readonly number[]): Polynomial | undefined {
  const vertices = shape.kind === "mesh" ? shape.vertices : shape.paths.flatMap((path) => path.vertices);
  const offset = (k: number) => ring.sub(ring.generator(ring.variables[axes[k]]), ring.constant(vertices[k]));
  const spans = axes.map((_, k) =>
    vertices.reduce(
      (most, x, at) => (at % axes.length === k ? Math.max(most, Math.abs(x - vertices[k])) : most),
      0,
    ),
  );
  const across = spans.findIndex((span) => span <= LEAST_SLOPE * Math.max(...spans));
  if (across >= 0) return primitive(offset(across));
  if (shape.kind === "mesh" || vertices.length > 4) return undefined;
  const [dx, dy] = [0, 1].map((k) => rational(vertices[2 + k]).sub(rational(vertices[k])));
  return primitive(ring.sub(ring.scale(offset(0), dy), ring.scale(offset(1), dx)));
}

/** Each connected part of a polygon, polyline or mesh. */
export function shapePlaces(ring: Ring, { shape: whole, label, path, axes }: ReadShape): Place[] {
  return componentsOf(whole).map(({ shape }, k, { length }) => ({
    key: JSON.stringify([axes, shape]),
    power: 1,
    wall: {
      kind: "shape",
      shape,
      label: length > 1 ? `part ${k + 1} of ${label}` : label,
      path,
      axes,
      normalAxes: normalAxesOf(ring, axes),
      polynomial: flatPolynomial(ring, shape, axes),
    },
  }));
}

/** Each factor of an algebraic wall. */
export function algebraicPlaces({ label, pieces }: AlgebraicWall, path: Path, box?: Box): Place[] {
  return pieces.map(({ face, power }) => {
    const [polynomial] = face;
    const axes = variablesOf(face);
    const common = { path, axes, label: pieces.length > 1 ? `${polynomial} = 0` : label };
    const normalAxes = normalAxesOf(polynomial.ring, axes);
    return {
      key: face.join(),
      power,
      wall:
        face.length === 1
          ? {
              ...common,
              kind: "equation",
              normalAxes,
              polynomial,
              level: fromRational(polynomial, box),
              formula: formulaOf(polynomial),
            }
          : { ...common, kind: "variety", normalAxes: [], generators: face },
    };
  });
}

export function levelPlace({ label, level }: LevelWall, path: Path, box?: Box): Place {
  const axes = variablesIn(level);
  const normalAxes = normalAxesOf(level.ring, axes);
  return {
    key: formatFormula(level),
    power: 1,
    wall: { kind: "equation", label, path, axes, normalAxes, level: toSmooth(level, box), formula: level },
  };
}
