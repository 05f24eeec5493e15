import type { Ring } from "@weylgp/algebra";
import { GeometryError, type Shape, type ShapeDescription, shapeOf } from "@weylgp/geometry";
import { ProblemError } from "../errors.js";

/** A wall that is given by its vertices, as a problem writes it. Text in their place names a file. */
export interface WrittenShape extends Omit<ShapeDescription, "polygon" | "polyline" | "mesh"> {
  readonly polygon?: unknown;
  readonly polyline?: unknown;
  readonly mesh?: unknown;
  readonly mask?: unknown;
  readonly name?: string;
  /** The inputs that are its coordinates. */
  readonly in?: readonly string[];
}

/** Where a boundary is. Validation moves a shape from `where` to `shape`. */
export interface Whereabouts {
  readonly where: string | readonly string[] | WrittenShape;
  readonly shape?: WrittenShape;
}

export interface ReadShape {
  readonly label: string;
  readonly path: readonly (string | number)[];
  readonly shape: Shape;
  /** For each coordinate, its index among the ring's variables. */
  readonly axes: readonly number[];
  readonly notes: readonly string[];
}

/** The inputs that a wall's vertices are in: those that it names, or else the first that are not time. */
export function coordinatesOf(wall: WrittenShape, inputs: readonly string[]): readonly string[] {
  const count = wall.mesh === undefined ? 2 : 3;
  const spatial = inputs.filter((name) => !/^(t|time)$/i.test(name));
  return wall.in ?? (spatial.length >= count ? spatial : inputs).slice(0, count);
}

/** Checking a large mesh takes seconds, and one problem may be read many times. */
const known = new WeakMap<WrittenShape, ReturnType<typeof shapeOf>>();

/** The boundary's wall, unless equations describe it. `listed` has the inputs in the problem's order. */
export function readShape(
  { where, shape }: Whereabouts,
  index: number,
  listed: readonly string[],
  ring: Ring,
): ReadShape | undefined {
  const wall =
    shape ?? (typeof where === "string" || Array.isArray(where) ? undefined : (where as WrittenShape));
  if (!wall) return undefined;
  const kind = (["polygon", "polyline", "mesh"] as const).find((key) => wall[key] !== undefined) ?? "mask";
  const path = ["boundaries", index, "where"];
  const given = wall[kind];
  if (typeof given !== "object") {
    const file = typeof given === "string" ? `the file "${given}"` : "the mask of a data file";
    const message = `This wall is in ${file}, and the library reads no file. Pass its contents to resolveWalls first, or write the vertices into the problem.`;
    throw new ProblemError("wall-file", message, [...path, kind]);
  }
  const axes = coordinatesOf(wall, listed).map((name) => ring.variables.indexOf(name));
  if (axes.length !== (kind === "mesh" ? 3 : 2) || axes.includes(-1))
    throw new ProblemError("no-wall", `A ${kind} needs an input for each of its coordinates.`, path);
  const label = wall.name ?? `the ${kind} of boundary ${index + 1}`;
  try {
    const checked = known.get(wall) ?? shapeOf(wall as ShapeDescription);
    known.set(wall, checked);
    return {
      label,
      path,
      axes,
      shape: checked.shape,
      notes: checked.notes.map((note) => `In ${label}: ${note}`),
    };
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    throw new ProblemError(error.code, wall.name ? `${wall.name}: ${error.message}` : error.message, [
      ...path,
      kind,
    ]);
  }
}
