/** The normal of a face, and the short forms that are written with it. */
import { divide, ExpressionError, exactQuotient, type Polynomial, type Ring } from "@weylgp/algebra";
import type { Rational } from "@weylgp/rational";
import { type Domain, domainCentre } from "../domain.js";
import { constantValue, gradient, ONE, rationalRoot, valueAt, variablesOf, whole } from "../polynomials.js";
import { levelOf } from "../varieties/factor.js";
import type { WallOperators } from "./scope.js";
import { multiply, negate, power, sum, type Value } from "./values.js";

/** What tells on which side of a face the field lives. */
export interface Surroundings {
  /** The problem's inputs in its own order. */
  readonly listed: readonly string[];
  readonly domain: Domain;
  readonly region: readonly Polynomial[];
  readonly faces: readonly Polynomial[];
}

const TIME = /^(t|time)$/i;
const CARTESIAN = /^([xyz]|[xyz]_?\d)$/i;

/** The indices of the inputs that the components of a vector belong to, in order. Time is no direction. */
export function spatialAxes(ring: Pick<Ring, "variables">, listed: readonly string[]): number[] {
  const names = listed.filter((name) => !TIME.test(name));
  const ordered = names.every((name) => CARTESIAN.test(name)) ? names.toSorted() : names;
  return ordered.map((name) => ring.variables.indexOf(name));
}

/** Of the inputs that a wall depends on, those in space, or time for an initial condition. */
export function normalAxesOf(ring: Ring, axes: readonly number[]): readonly number[] {
  const spatial = axes.filter((axis) => !TIME.test(ring.variables[axis]));
  return spatial.length > 0 ? spatial : axes;
}

/** The gradient along the normal's axes, times `scale`. */
export function normalDirection(face: Polynomial, scale: Rational = ONE): Polynomial[] {
  const axes = normalAxesOf(face.ring, variablesOf([face]));
  return gradient(face).map((slope, axis) => face.ring.scale(slope, axes.includes(axis) ? scale : 0));
}

function valueOn(face: Polynomial, f: Polynomial): Rational | undefined {
  return constantValue(divide(f, [face]).remainder);
}

/** Values whose common sign is that of `face` inside the field's region, from the best evidence there is. */
function insideValues(face: Polynomial, { domain, region, faces }: Surroundings): Rational[] {
  const cofactors = region.flatMap((bound) => exactQuotient(bound, face) ?? []);
  const fromRegion = cofactors.flatMap((cofactor) => valueOn(face, cofactor) ?? []);
  if (fromRegion.length > 0) return fromRegion;
  const levels = faces.flatMap((other) => levelOf(face, other) ?? []).filter(({ n }) => n !== 0n);
  if (levels.length > 0) return levels;
  const axes = variablesOf([face]);
  if (axes.some((i) => domain[i] === undefined)) return [];
  const centre = domainCentre(domain);
  const sideCentres = axes.flatMap((i) => (domain[i] ?? []).map((end) => centre.with(i, end)));
  return [centre, ...sideCentres].map((point) => valueAt(face, point));
}

/** The factor that turns the face's gradient into the outward unit normal. */
export function unitScale(face: Polynomial, surroundings: Surroundings): Rational {
  const { ring } = face;
  const square = valueOn(face, ring.sum(normalDirection(face).map((slope) => ring.mul(slope, slope))));
  const length = square && rationalRoot(square);
  if (length === undefined || length.n === 0n) {
    const direction = normalDirection(face).join(", ");
    const message = `This condition needs the unit normal of ${face} = 0, which is no polynomial with rational coefficients. Write it out with the gradient (${direction}) and an approximation of its length.`;
    throw new ExpressionError("unit-normal", message, 0);
  }
  const signs = new Set(insideValues(face, surroundings).flatMap(({ s, n }) => (n === 0n ? [] : [s])));
  if (signs.size !== 1) {
    const message = `This condition depends on which way is outward at ${face} = 0. Say where the field lives, with "region: ${face} <= 0" or "region: ${face} >= 0".`;
    throw new ExpressionError("unit-normal", message, 0);
  }
  return signs.has(1n) ? length.inverse().neg() : length.inverse();
}

/** The short forms with a normal, which has a component for each input. */
export class Normal implements WallOperators {
  used = false;
  readonly #ring: Ring;
  readonly #normal: readonly Value[];
  readonly #axes: readonly number[];

  constructor(components: readonly Polynomial[], curved: boolean, listed: readonly string[]) {
    const { ring } = components[0];
    this.#ring = ring;
    this.#normal = components.map((component) => ({ rest: whole(component), curved }));
    this.#axes = spatialAxes(ring, listed);
  }

  /** Σ nᵢnⱼ… ∂ᵢ∂ⱼ…, the derivative along the straight normal line. */
  derivative(order: number, offset: number): Value {
    this.used = true;
    const ring = this.#ring;
    const operators = ring.variables.map((name) => ({ rest: whole(ring.generator(`D${name}`)) }));
    // The plain power has the same order, so it fails first where that is too high.
    power(operators[0], order, offset);
    let result: Value = { rest: whole(ring.one) };
    for (let k = 0; k < order; k++) {
      const previous = result;
      result = sum(
        this.#normal.map((n, i) =>
          multiply(multiply(n, { rest: previous.rest }, offset), operators[i], offset),
        ),
        offset,
      );
    }
    return result;
  }

  #inSpace(vector: readonly Value[], offset: number): Value[] {
    this.used = true;
    if (vector.length === this.#axes.length) return this.#axes.map((i) => this.#normal[i]);
    const names = this.#axes.map((i) => this.#ring.variables[i]).join(", ");
    throw new ExpressionError(
      "normal",
      `Expected a component for each of ${names}, but got ${vector.length}.`,
      offset,
    );
  }

  /** The components nᵢvⱼ − nⱼvᵢ for i < j, which all vanish where the vector is normal. */
  wedge(vector: readonly Value[], offset: number): Value[] {
    const normal = this.#inSpace(vector, offset);
    const times = (i: number, j: number) => multiply(normal[i], vector[j], offset);
    return vector.flatMap((_, j) =>
      vector.slice(0, j).map((_, i) => sum([times(i, j), negate(times(j, i))], offset)),
    );
  }

  component(name: string, vector: readonly Value[], offset: number): Value {
    if (name === "normal")
      return sum(
        this.#inSpace(vector, offset).map((n, i) => multiply(n, vector[i], offset)),
        offset,
      );
    const wedge = this.wedge(vector, offset);
    if (wedge.length === 1) return wedge[0];
    const message =
      "The tangential component is one number only in two dimensions. In more, write tangential(u, v, w) = 0 alone.";
    throw new ExpressionError("normal", message, offset);
  }
}
