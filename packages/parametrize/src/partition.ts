/**
 * A rational partition of unity (Lange-Hegermann, Example 2.3) over bodies that lie apart: each function is 1 on its
 * body and 0 on the others, to a higher order than any condition can see. Gluing potentials with it keeps the equations.
 */
import { exactQuotient, type Matrix, type Polynomial } from "@weylgp/algebra";
import { primitiveFactor, rational } from "@weylgp/rational";
import { type Condition, onPotentials, residual, type Setting } from "./conditions.js";
import type { Field } from "./law.js";
import { type Column, coefficientsOf, ONE, product } from "./polynomials.js";
import { faceFunction, type Layout } from "./walls/layout.js";

/** How much of the first-order partition is the plain quotient; the rest keeps its denominator positive in the solids. */
const PLAIN_SHARE = rational(9n, 10n);

/** For each body, the product of the other bodies' functions. In units of the walls' size, they hand over midway. */
function complements({ ring }: Setting, { radius }: Layout, functions: readonly Polynomial[]): Polynomial[] {
  const unit = rational(radius.toPrecision(1));
  const scaled = functions.map((f) => ring.scale(f, unit.pow(-f.degree)));
  return scaled.map((_, i) => product(ring, scaled.toSpliced(i, 1)));
}

/**
 * Where conditions see only the potential's values on a wall, as with slip, a partition that is flat there would push
 * the whole flux into the middle of a gap. Then nᵢ/Σn serves better, for n that vanish just once and are positive in the gap.
 */
function firstOrderNumerators(
  setting: Setting,
  layout: Layout,
  conditions: readonly Condition[],
): Polynomial[] | undefined {
  const { ring } = setting;
  const seesValuesOnly = ({ row, face, ideal }: Condition) =>
    face?.length === 1 && row.every((entry) => exactQuotient(ring.mul(entry, face[0]), ideal[0]));
  if (!conditions.every(seesValuesOnly)) return undefined;
  const oriented = layout.bodies.map((body) => body.flatMap((face) => layout.facing(face) ?? []));
  if (oriented.flat().length < setting.faces.length) return undefined;
  const plain = complements(
    setting,
    layout,
    oriented.map((walls) => product(ring, walls)),
  );
  const sum = ring.scale(ring.sum(plain), PLAIN_SHARE);
  return plain.map((n) => ring.mul(n, ring.add(sum, ring.scale(n, ONE.sub(PLAIN_SHARE)))));
}

function flatNumerators(setting: Setting, layout: Layout, conditions: readonly Condition[]): Polynomial[] {
  const { ring } = setting;
  const power = Math.ceil(
    Math.max(...conditions.flatMap(({ row, power }) => row.map(({ order }) => order + power))) / 2,
  );
  return complements(
    setting,
    layout,
    layout.bodies.map((body) => ring.pow(product(ring, body.map(faceFunction)), power)),
  );
}

export class Partition {
  /** Positive, except where two bodies meet. */
  readonly denominator: Polynomial;
  readonly #numerators: readonly Polynomial[];

  constructor(
    setting: Setting,
    layout: Layout,
    private readonly potential: Matrix,
  ) {
    const { ring } = setting;
    const conditions = onPotentials(setting.onWalls, potential);
    const numerators =
      firstOrderNumerators(setting, layout, conditions) ?? flatNumerators(setting, layout, conditions);
    const factor = primitiveFactor(coefficientsOf([ring.sum(numerators)]));
    this.#numerators = numerators.map((numerator) => ring.scale(numerator, factor));
    this.denominator = ring.sum(this.#numerators);
  }

  /** The field of the potential that agrees with `potentials[i]` on body i. A missing one is zero. */
  glue(potentials: readonly (Column | undefined)[]): Field {
    const { ring, entries, columns } = this.potential;
    const glued = Array.from({ length: columns }, (_, j) => ({
      numerator: ring.sum(
        potentials.flatMap((local, i) => (local ? [ring.mul(this.#numerators[i], local[j])] : [])),
      ),
      denominator: [{ factor: this.denominator, power: 1 }],
    }));
    return entries.map((row) => residual(row, glued));
  }
}
