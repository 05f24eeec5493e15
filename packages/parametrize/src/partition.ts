/**
 * A rational partition of unity (Lange-Hegermann, Example 2.3) over bodies that lie apart: each function is 1 on its
 * body and 0 on the others, to a higher order than any condition can see. Gluing potentials with it keeps the equations.
 */
import type { Matrix, Polynomial } from "@weylgp/algebra";
import { primitiveFactor, rational } from "@weylgp/rational";
import { onPotentials, residual, type Setting } from "./conditions.js";
import type { Field } from "./law.js";
import { type Column, coefficientsOf, product } from "./polynomials.js";
import { faceFunction, type Layout } from "./walls/layout.js";

export class Partition {
  /** Positive, except where two bodies meet. */
  readonly denominator: Polynomial;
  readonly #numerators: readonly Polynomial[];

  constructor(
    { ring, onWalls }: Setting,
    { bodies, radius }: Layout,
    private readonly potential: Matrix,
  ) {
    const orders = onPotentials(onWalls, potential).flatMap(({ row, power }) =>
      row.map(({ order }) => order + power),
    );
    const power = Math.ceil(Math.max(...orders) / 2);
    // In units of the walls' size, bodies of unlike degree hand over midway between them.
    const unit = rational(radius.toPrecision(1));
    const distances = bodies.map((body) => {
      const distance = ring.pow(product(ring, body.map(faceFunction)), power);
      return ring.scale(distance, unit.pow(-distance.degree));
    });
    const numerators = distances.map((_, i) => product(ring, distances.toSpliced(i, 1)));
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
