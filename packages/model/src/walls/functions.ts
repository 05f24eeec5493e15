// The wall function of any set of walls: 1/φ = Σ 1/φᵢ. It is 0 on each, with a unit gradient that points into the field.
import { regionOf, type ShapeRegion, wallFunctions } from "@weylgp/geometry";
import type { Law } from "@weylgp/parametrize";
import type { EquationWall, Hypersurface } from "@weylgp/parametrize/internal";
import {
  apply,
  constant,
  derivative,
  type JetSource,
  multiIndices,
  power,
  product,
  quotient,
  type Smooth,
  sum,
} from "@weylgp/smooth";
import { memoize } from "@weylgp/smooth/internal";
import { type Placement, surfacesOf } from "./placement.js";
import { blended, type Tiling, tiled, tilingOf } from "./tiling.js";

export interface Union {
  readonly phi: Smooth;
  /** By the number of the wall: φ/φᵢ, which is 1 on wall i and 0 on the others. */
  readonly shares: ReadonlyMap<number, Smooth>;
  /** The field of a unit charge density on the shapes among the walls, along their axes. It tells their sides apart. */
  readonly E: readonly Smooth[];
  /** The same for each shape. */
  readonly eachE: ReadonlyMap<number, readonly Smooth[]>;
}

/** As a share of the field's size: how far into the solid a rounded coordinate may put a point of the wall. */
const ROUNDING = 1e-6;
/** Each term of a prior asks for the same points in turn. This holds the readings and a block of predictions. */
const CACHED_POINTS = 20_000;

function remembering(source: JetSource): JetSource {
  const { dimension, size } = source;
  const known = new Map<string, { count: number; values: Float64Array }>();
  const countOf = memoize(([order]) => multiIndices(dimension, order).length);
  return {
    dimension,
    size,
    jets(points, offset, order, out) {
      const [key, count] = [points.subarray(offset, offset + dimension).join(), countOf([order])];
      const found = known.get(key);
      if (found && found.count >= count) {
        for (let k = 0; k < size; k++)
          for (let j = 0; j < count; j++) out[k * count + j] = found.values[k * found.count + j];
        return;
      }
      source.jets(points, offset, order, out);
      if (known.size >= CACHED_POINTS) known.clear();
      known.set(key, { count, values: out.slice(0, size * count) });
    },
  };
}

export function slopeOf(f: Smooth, axis: number, dimension: number): Smooth {
  return derivative(
    f,
    Array.from({ length: dimension }, (_, k) => Number(k === axis)),
  );
}

export class WallFunctions {
  readonly walls: readonly Hypersurface[];
  readonly dimension: number;
  /** The coordinates of the shapes. */
  readonly axes: readonly number[];
  readonly region: ShapeRegion | undefined;
  /** For walls with these numbers, of which there must be some. */
  readonly of: (walls: readonly number[]) => Union;
  readonly #tiling: Tiling | undefined;
  readonly #ofEquation = memoize(([index]) => this.#equation(index));
  readonly #ofShapes = memoize((indices) => this.#shapes(indices));

  constructor(
    law: Law,
    private readonly placement: Pick<Placement, "sides" | "signs" | "size" | "box">,
  ) {
    this.walls = surfacesOf(law);
    this.dimension = law.inputs.length;
    this.axes = this.walls.find(({ kind }) => kind === "shape")?.axes ?? [];
    this.#tiling = tilingOf(law);
    const shapes = this.walls.flatMap((wall) => (wall.kind === "shape" ? tiled(wall, this.#tiling) : []));
    this.region = shapes.length > 0 ? regionOf(shapes, placement.sides) : undefined;
    this.of = memoize((indices) => this.#union(indices));
  }

  /** |∇h| on the wall. It stays positive where ∇h vanishes, as in the middle of a circle. */
  steepnessOf({ level, normalAxes, polynomial }: EquationWall): Smooth {
    const slopes = normalAxes.map((axis) => slopeOf(level, axis, this.dimension));
    const floor = polynomial?.degree === 1 ? [] : [product(2 / this.placement.size, level)];
    return power(sum(...[...slopes, ...floor].map((f) => product(f, f))), 0.5);
  }

  signedHeight(wall: EquationWall): Smooth {
    return quotient(wall.level, this.steepnessOf(wall));
  }

  /** The absolute value of the height, which on the wall is continued from the field's side. */
  #equation(index: number): Smooth {
    const wall = this.walls[index];
    if (wall.kind !== "equation") throw new RangeError("Expected a wall with an equation.");
    const { signs, size, box } = this.placement;
    const height = product(signs[index], this.signedHeight(wall));
    // In floating point this is exactly ±1 with no slope, except in a sliver of the solid.
    const sign = apply("tanh", product(ROUNDING ** -2 / size, sum(height, ROUNDING * size)));
    const ends = wall.axes.flatMap((axis) => [box.lower[axis], box.upper[axis]].map(Math.abs));
    // Keeps two walls' functions from cancelling at their corner.
    return sum(product(sign, height), 4 * Number.EPSILON * Math.max(size, ...ends));
  }

  #shapes(indices: readonly number[]): Union {
    const { walls, region, axes, dimension } = this;
    const shapes = indices
      .map((index) => walls[index])
      .flatMap((wall) => (wall.kind === "shape" ? tiled(wall, this.#tiling) : []));
    const { phi, shares, E, eachE } = wallFunctions(shapes, { region, axes, dimension });
    const source = phi.kind === "jet" ? remembering(phi.source) : undefined;
    const blend = source && this.#tiling && blended(source, this.#tiling);
    const kept = (f: Smooth): Smooth =>
      f.kind === "jet" && source ? (blend?.(f.index) ?? { ...f, source }) : f;
    return {
      phi: kept(phi),
      shares: new Map(indices.map((index, k) => [index, indices.length > 1 ? kept(shares[k]) : constant(1)])),
      E: E.map(kept),
      eachE: new Map(indices.map((index, k) => [index, eachE[k].map(kept)])),
    };
  }

  #union(indices: readonly number[]): Union {
    const shapes = indices.filter((index) => this.walls[index].kind === "shape");
    const equations = indices
      .filter((index) => !shapes.includes(index))
      .map(
        (index): Union => ({
          phi: this.#ofEquation([index]),
          shares: new Map([[index, constant(1)]]),
          E: [],
          eachE: new Map(),
        }),
      );
    return [...(shapes.length > 0 ? [this.#ofShapes(shapes)] : []), ...equations].reduce((known, next) => {
      // Dividing by either function alone would cancel badly on its wall.
      const [old, added] = [next, known].map(({ phi }) => quotient(phi, sum(known.phi, next.phi)));
      const scaled = ({ shares }: Union, by: Smooth) =>
        [...shares].map(([index, share]) => [index, product(share, by)] as const);
      return {
        E: known.E,
        eachE: known.eachE,
        phi: product(known.phi, old),
        shares: new Map([...scaled(known, old), ...scaled(next, added)]),
      };
    });
  }
}

const built = new WeakMap<Law, { key: string; functions: WallFunctions }>();

/** Shared by all priors of one fit, since a mesh takes long to sum. */
export function wallFunctionsOf(
  law: Law,
  placement: Pick<Placement, "sides" | "signs" | "size" | "box">,
): WallFunctions {
  const key = JSON.stringify([placement.sides, placement.signs, placement.size, placement.box]);
  const known = built.get(law);
  if (known?.key === key) return known.functions;
  const functions = new WallFunctions(law, placement);
  built.set(law, { key, functions });
  return functions;
}
