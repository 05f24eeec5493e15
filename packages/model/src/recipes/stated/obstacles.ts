// Outside a round wall c = 0 the factor cᵏ in P grows without bound. The plain prior is then far too wide in the distance
// or far too narrow at the wall, and holds no uniform stream. Dividing g by (c + s)ᵏ levels it off. Then g acts as the
// potential of the problem without the wall, and a polynomial trend in g is that problem's constant background.
// Models saved in format version 1 do not hold these, so their migration needs `levelling` as it is.

import { exactQuotient, type Polynomial, type Ring } from "@weylgp/algebra";
import { compileFunction } from "@weylgp/kernel";
import type { Law, RoundWall } from "@weylgp/parametrize";
import { rational, toNumber } from "@weylgp/rational";
import type { PotentialsSpec } from "../../components/features.js";

/** A trend with more terms than this costs more than it brings. */
const MOST_TREND_TERMS = 64;
/** The share of points that may be on the wrong side of a wall, by rounding or by mistake. */
const STRAY_SHARE = 0.1;

const degreeOf = (exponents: readonly number[]) => exponents.reduce((sum, exponent) => sum + exponent, 0);

/** Whether the field lives outside all of the law's round walls: where the points are, or else by its region. */
export function isExterior(law: Law, points: Float64Array): boolean {
  const dimension = law.inputs.length;
  const count = points.length / dimension;
  const isObstacle = ({ level, centre }: RoundWall) => {
    const middle = centre.map((value, axis) => (value ? toNumber(value) : (points[axis] ?? 0)));
    const box = { lower: middle, upper: middle };
    if (count === 0) return law.region.some((side) => compileFunction(side, box)(middle) < 0);
    const height = compileFunction(level, box);
    let inside = 0;
    for (let k = 0; k < points.length; k += dimension)
      if (height(points.subarray(k, k + dimension)) < 1) inside++;
    return inside <= STRAY_SHARE * count;
  };
  const walls = law.roundWalls;
  return walls.length > 0 && walls.every(isObstacle);
}

/** How often the wall divides the highest derivatives of an entry of P, at most. */
function multiplicity({ parametrization, ring, inputs }: Law, wall: Polynomial): number {
  const powers = parametrization.entries.flat().map(({ terms, order }) => {
    const principal = terms.filter(({ exponents }) => degreeOf(exponents.slice(inputs.length)) === order);
    let power = 0;
    for (let rest = exactQuotient(ring.fromTerms(principal), wall); rest && !rest.isZero; power++) {
      rest = exactQuotient(rest, wall);
    }
    return power;
  });
  return Math.max(1, ...powers);
}

/** The monomials about a centre by degree, each with the weight 1/a! that rotations keep. */
function monomials(ring: Ring, centre: RoundWall["centre"], degree: number) {
  let all = [{ monomial: ring.one, weight: rational(1n) }];
  for (const [axis, value] of centre.entries()) {
    if (!value) continue;
    const distance = ring.sub(ring.generator(ring.variables[axis]), ring.constant(value));
    all = all.flatMap((first) => {
      const raised = [first];
      for (let power = 1n, last = first; last.monomial.degree < degree; power++) {
        last = { monomial: ring.mul(last.monomial, distance), weight: last.weight.div(power) };
        raised.push(last);
      }
      return raised;
    });
  }
  return Array.from({ length: degree + 1 }, (_, own) =>
    all.filter(({ monomial }) => monomial.degree === own),
  );
}

/** The envelope that levels off the prior outside the round walls, and by degree the potentials monomial/envelope. */
export function levelling(law: Law): { envelope: Polynomial; trends: PotentialsSpec[] } {
  const { ring, parametrization, weights } = law;
  const walls = law.roundWalls;
  const denominator = walls.map(({ wall, level }) => ({
    factor: ring.add(level, ring.one),
    power: multiplicity(law, wall),
  }));
  const centre = law.inputs.map((_, axis) => {
    const known = walls.flatMap((wall) => wall.centre[axis] ?? []);
    return known.length > 0
      ? known.reduce((sum, value) => sum.add(value)).div(BigInt(known.length))
      : undefined;
  });
  const order = Math.max(0, ...parametrization.entries.flat().map((entry) => entry.order));
  const byDegree = monomials(ring, centre, order);
  const isAffordable = byDegree.flat().length * weights.length <= MOST_TREND_TERMS;
  const trends = (isAffordable ? byDegree : []).map((some) => ({
    numerators: some.map(({ monomial, weight }) => ({
      polynomial: String(monomial),
      weight: weight.toFraction(),
    })),
    denominator: denominator.map(({ factor, power }) => ({ factor: String(factor), power })),
  }));
  const envelope = denominator.reduce(
    (product, { factor, power }) => ring.mul(product, ring.pow(factor, power)),
    ring.one,
  );
  return { envelope, trends };
}
