import { counted, GeometryError, showPoint } from "./errors.js";
import { checkCount } from "./limits.js";
import { selfCrossing } from "./search/crossings.js";
import { connectedParts, joined } from "./shape/components.js";
import { isFlat, withoutRepeats, withoutStraightVertices } from "./shape/curves.js";
import { countOf, elementsOf } from "./shape/elements.js";
import { tidyMesh } from "./shape/mesh.js";
import {
  boxAround,
  type Curves,
  dimensionOf,
  type Mesh,
  type Point,
  roundingIn,
  type Shape,
  type Side,
  weldingDistance,
} from "./shape/shape.js";
import { smoothed } from "./shape/spline.js";

/** The vertices of one path, or of several. */
export type Vertices = readonly Point[] | readonly (readonly Point[])[];

export interface MeshDescription {
  readonly vertices: readonly Point[];
  /** Three numbers of vertices, counted from 0, for each triangle. */
  readonly triangles: readonly (readonly number[])[];
}

/** A wall as its user gives it. */
export type ShapeDescription = (
  | { readonly polygon: Vertices }
  | { readonly polyline: Vertices }
  | { readonly mesh: MeshDescription }
) & {
  /** Passes a spline through the vertices. A number is the turn in degrees above which a vertex stays a corner. */
  readonly smooth?: boolean | number;
  readonly side?: Side;
  /** Multiplies the vertices, or each coordinate by its own number. */
  readonly scale?: number | Point;
  /** Turns the scaled vertices anticlockwise about the origin, or about the third axis, by degrees. */
  readonly rotate?: number;
  /** Is added to the vertices last. */
  readonly shift?: Point;
};

export interface CheckedShape {
  readonly shape: Shape;
  /** What was tidied, and what is doubtful. */
  readonly notes: readonly string[];
}

/** Between the 45° of an octagon and the 90° of a box, and above the turn at the nose of a coarse aerofoil. */
const CORNER_DEGREES = 70;

type Placement = (point: Point) => Point;

function placementOf({ scale = 1, rotate = 0, shift = [] }: ShapeDescription): Placement {
  const factors = typeof scale === "number" ? [scale, scale, scale] : scale;
  if (factors.includes(0)) throw new GeometryError("bad-scale", '"scale" must not be 0.');
  const angle = (rotate * Math.PI) / 180;
  // Quarter turns keep sides along the axes.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((x) => (rotate % 90 === 0 ? Math.round(x) : x));
  return (point) => {
    const own = point.map((x, i) => x * factors[i]);
    [own[0], own[1]] = [cos * own[0] - sin * own[1], sin * own[0] + cos * own[1]];
    return own.map((x, i) => x + (shift[i] ?? 0));
  };
}

function placed(points: readonly Point[], dimension: number, place: Placement, of: string): Point[] {
  return points.map((point, k) => {
    const own = Array.isArray(point) && point.every(Number.isFinite) ? place(point) : [];
    // Beyond this, the powers of distances in a group's expansion overflow.
    if (own.length === dimension && own.every((x) => Math.abs(x) < 1e18)) return own;
    throw new GeometryError(
      "bad-vertex",
      `Vertex ${k + 1} of ${of} must be ${dimension} numbers, each smaller than 1e18, such as [${Array(dimension).fill(0).join(", ")}].`,
    );
  });
}

function curvesOf(
  vertices: Vertices,
  closed: boolean,
  description: ShapeDescription,
  notes: string[],
): Curves {
  const { smooth = false } = description;
  const lists = (Array.isArray(vertices[0]?.[0]) ? vertices : [vertices]) as readonly (readonly Point[])[];
  checkCount(
    "segments",
    lists.reduce((sum, list) => sum + list.length - 1, 0),
  );
  const kind = closed ? "polygon" : "polyline";
  const nameOf = (k: number) => (lists.length > 1 ? `${kind} ${k + 1}` : `the ${kind}`);
  const given = lists.map((list, k) => placed(list, 2, placementOf(description), nameOf(k)));
  const box = boxAround(given.flat(), 2);
  let repeats = 0;
  const paths = given.map((points, k) => {
    const tidy = withoutRepeats(points, closed, weldingDistance(box));
    const count = tidy.vertices.length / 2;
    if (count < (closed ? 3 : 2)) {
      throw new GeometryError(
        "too-few-vertices",
        `There ${count === 1 ? "is" : "are"} only ${counted(count, "distinct vertex", "distinct vertices")} in ${nameOf(k)}. ` +
          "A polygon needs three, and a polyline two." +
          (lists.length > 1 ? " In a file, an empty line starts another outline." : ""),
      );
    }
    const returns = points[0].every(
      (x, i) => Math.abs(x - points[points.length - 1][i]) <= weldingDistance(box),
    );
    repeats += points.length - count - Number(returns);
    const degrees = smooth === true ? CORNER_DEGREES : Number(smooth);
    const path = withoutStraightVertices(
      smooth ? smoothed(tidy, (degrees * Math.PI) / 180) : tidy,
      roundingIn(box),
    );
    if (closed && isFlat(path, roundingIn(box)))
      throw new GeometryError(
        "flat-polygon",
        `The vertices of ${nameOf(k)} lie on one line. Give a thin wall as a polyline.`,
      );
    const crossing = selfCrossing({ kind: "curves", paths: [path] });
    if (!crossing) return path;
    throw new GeometryError(
      "self-crossing",
      `At ${showPoint(crossing)}, ${nameOf(k)} crosses itself. ` +
        (selfCrossing({ kind: "curves", paths: [tidy] })
          ? "List the vertices in their order along the wall, and give separate walls as separate lists."
          : 'The smoothing causes that. Give "smooth" a smaller angle, or add vertices there.'),
    );
  });
  if (repeats > 0) notes.push(`Dropped ${counted(repeats, "repeated vertex", "repeated vertices")}.`);
  const shape: Curves = { kind: "curves", paths };
  checkCount("segments", countOf(shape));
  return shape;
}

function meshOf({ vertices, triangles }: MeshDescription, place: Placement, notes: string[]): Mesh {
  checkCount("triangles", triangles.length);
  const isVertex = (v: number) => Number.isInteger(v) && v >= 0 && v < vertices.length;
  const bad = triangles.findIndex((corners) => corners.length !== 3 || !corners.every(isVertex));
  if (bad >= 0) {
    throw new GeometryError(
      "bad-triangle",
      `Triangle ${bad + 1} must be three numbers of vertices, from 0 to ${vertices.length - 1}.`,
    );
  }
  const mesh = tidyMesh(placed(vertices, 3, place, "the mesh").flat(), triangles.flat());
  if (countOf(mesh) === 0)
    throw new GeometryError("too-few-vertices", "The mesh has no triangle with an area.");
  const dropped = triangles.length - countOf(mesh);
  if (dropped > 0)
    notes.push(`Dropped ${counted(dropped, "triangle")} that had no area or repeated another.`);
  for (const { shape } of connectedParts(mesh)) {
    const crossing = selfCrossing(shape);
    if (!crossing) continue;
    notes.push(
      `At ${showPoint(crossing)}, the mesh crosses itself. The condition holds on every triangle, ` +
        "but the solid may be mistaken for the field there. Repair the mesh to be sure.",
    );
    break;
  }
  return mesh;
}

function checkSide(shape: Shape, side: Side): void {
  if (side === "both") return;
  if (side === "inside" || side === "outside") {
    if (connectedParts(joined([shape])).some(({ closed }) => closed)) return;
    throw new GeometryError(
      "bad-side",
      `An open wall has no ${side}. As its "side", give a point in the field.`,
    );
  }
  if (Array.isArray(side) && side.length === dimensionOf(shape) && side.every(Number.isFinite)) return;
  throw new GeometryError(
    "bad-side",
    `"side" must be inside, outside, both, or a point in the field with ${dimensionOf(shape)} coordinates.`,
  );
}

/** Tidies and checks a wall. */
export function shapeOf(description: ShapeDescription): CheckedShape {
  const { side, smooth } = description;
  if (smooth && "mesh" in description)
    throw new GeometryError(
      "bad-smoothing",
      '"smooth" is for polygons and polylines. Refine the mesh instead.',
    );
  if (typeof smooth === "number" && !(smooth >= 0 && smooth < 180))
    throw new GeometryError("bad-smoothing", '"smooth" must be true, or an angle below 180 degrees.');
  const notes: string[] = [];
  const shape =
    "mesh" in description
      ? meshOf(description.mesh, placementOf(description), notes)
      : "polygon" in description
        ? curvesOf(description.polygon, true, description, notes)
        : curvesOf(description.polyline, false, description, notes);
  if (side === undefined) return { shape, notes };
  checkSide(shape, side);
  return { shape: { ...shape, side }, notes };
}

/** A shape from a saved file, as it is. It throws unless every function here can work with it. */
export function checkShape(value: unknown): Shape {
  const isList = (list: unknown, multiple: number, least: number): list is number[] =>
    Array.isArray(list) &&
    list.length >= least &&
    list.length % multiple === 0 &&
    list.every(Number.isFinite);
  const shape = value as Shape | null | undefined;
  const isSound =
    shape?.kind === "curves"
      ? Array.isArray(shape.paths) &&
        shape.paths.length > 0 &&
        shape.paths.every((path) => typeof path?.closed === "boolean" && isList(path.vertices, 2, 4))
      : shape?.kind === "mesh" &&
        isList(shape.vertices, 3, 9) &&
        isList(shape.triangles, 3, 3) &&
        shape.triangles.every((v) => shape.vertices[3 * v] !== undefined && Number.isInteger(v));
  if (!shape || !isSound || !elementsOf(shape).measures.every((measure) => measure > 0))
    throw new GeometryError("bad-shape", "A wall's vertices are damaged.");
  checkCount(shape.kind === "mesh" ? "triangles" : "segments", countOf(shape));
  if (shape.side !== undefined) checkSide(shape, shape.side);
  return shape;
}
