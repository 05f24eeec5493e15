/** What is worked out for each wall alone. */
import type { Matrix, Polynomial, Ring } from "@weylgp/algebra";
import { toNumber } from "@weylgp/rational";
import type { Box } from "@weylgp/smooth";
import type { Stage } from "../budget.js";
import { ProblemError } from "../errors.js";
import type { Column } from "../polynomials.js";
import { certify } from "./certificate.js";
import { enforce, orderOf, preferVanishing } from "./elimination.js";
import { monomialColumns, nullCombinations } from "./local-potentials.js";
import { freedomOf } from "./losses.js";
import { withNormal } from "./normal-symbols.js";
import { type Hypersurface, pointsOf, type WallPoint } from "./points.js";
import type { Uncorrected } from "./seeds.js";
import { WallSymbol } from "./symbol.js";
import type { Enforcement, WallPlan } from "./wall.js";

export interface Planning {
  readonly ring: Ring;
  readonly potential: Matrix;
  readonly gauge: readonly Column[];
  readonly box: Box;
  readonly stage: Stage;
}

export interface PlannedWall {
  readonly plan: WallPlan;
  readonly uncorrected: Uncorrected;
  readonly identities: number;
  /** Whether the plan takes more from the field than the conditions do; undefined if that cannot be told. */
  readonly isRestrictive: boolean | undefined;
}

/** A pivot of a thousandth of its usual size, squared. Corrections beyond that would swamp the field. */
const LEAST_DETERMINANT = 1e-6;
/** A pivot that changes sign and comes this near to zero at the points tried is taken to pass through it. */
const NEAR_ZERO = 1e-2;

function evaluator({ terms }: Polynomial): (at: WallPoint) => number {
  const rounded = terms.map(({ coefficient, exponents }) => ({ size: toNumber(coefficient), exponents }));
  return ({ point, normal }) => {
    const values = [...point, ...normal];
    return rounded.reduce(
      (sum, { size, exponents }) => sum + values.reduce((p, x, k) => p * x ** exponents[k], size),
      0,
    );
  };
}

function regularityOn(wall: Hypersurface, box: Box): (determinant: Polynomial, pivot: Matrix) => boolean {
  let points: WallPoint[] | undefined;
  return (determinant, pivot) => {
    points ??= pointsOf(wall, box);
    if (points.length === 0) return false;
    const value = evaluator(determinant);
    const sizes = points.flatMap((at) => [value(at), value({ ...at, normal: at.normal.map((n) => -n) })]);
    const [{ point }] = points;
    const turned = wall.normalAxes.map((axis) =>
      value({ point, normal: point.map((_, a) => Number(a === axis)) }),
    );
    const ratio =
      sizes.reduce((a, b) => Math.min(a, b)) / [...sizes, ...turned].reduce((a, b) => Math.max(a, b));
    const entries = pivot.entries.flat().filter(({ isZero }) => !isZero);
    const changesSign =
      wall.kind === "equation" &&
      entries.every((entry) => new Set(points?.map(evaluator(entry)).map(Math.sign)).size > 1);
    return ratio > (changesSign ? NEAR_ZERO : LEAST_DETERMINANT);
  };
}

export function planWall(wall: Hypersurface, { ring, potential, gauge, box, stage }: Planning): PlannedWall {
  const wide = wall.conditions[0].offset.numerator.ring;
  const widened = wide.matrix(potential.entries.map((row) => row.map((p) => withNormal(p, wide))));
  const conditions = wide.matrix(wall.conditions.map(({ row }) => row)).mul(widened);
  const order = orderOf(conditions);
  const symbol = new WallSymbol(wide, wall, order);
  const elimination = { symbol, conditions, isRegular: regularityOn(wall, box), stage };
  const freedom = freedomOf(wall, conditions, widened);
  const inhomogeneous = enforce(elimination);
  const left = freedom(inhomogeneous.orders);
  const homogeneous = preferVanishing(elimination, inhomogeneous, (orders) => freedom(orders) === left);
  const certified = (enforcement: Enforcement) =>
    certify(symbol, conditions, enforcement).map((combination, index) => {
      if (combination) return combination;
      const { label, path } = wall.conditions[index];
      const message = `The result failed its certificate on "${label}" and is not used. This is a fault in weylgp; please report it with the problem file.`;
      throw new ProblemError("certificate", message, path);
    });
  certified(homogeneous);
  const combinations = wide.matrix(certified(inhomogeneous));

  // With the normal left formal, multiples of the wall's own polynomial do not count as null potentials.
  const anyShape = new WallSymbol(wide, { ...wall, polynomial: undefined }, order);
  const local = { ring, wall, box, stage };
  const candidates = order > 0 ? monomialColumns(ring, potential.columns, order - 1, box) : [];
  const isHeld = (column: Column) => column.some((p, k) => !p.isZero && inhomogeneous.orders[k] > 0);
  const others = nullCombinations(
    { ...local, symbol: anyShape, rows: conditions },
    candidates.filter(isHeld),
  );
  const nullPotentials = [
    ...gauge.filter(isHeld),
    ...others.filter((column) => potential.apply(column).some(({ isZero }) => !isZero)),
  ];

  // A condition whose coefficients vary along a curved algebraic wall may be a multiple of its normal there.
  const isCurved = (wall.polynomial?.degree ?? 0) > 1;
  const varies = conditions.entries
    .flat()
    .some(({ terms }) => terms.some(({ exponents }) => ring.variables.some((_, a) => exponents[a] > 0)));
  const loses = left < freedom(homogeneous.orders.map(() => 0));
  return {
    plan: { homogeneous, inhomogeneous, nullPotentials },
    uncorrected: { ...local, symbol, combinations, rows: combinations.mul(conditions) },
    identities:
      wall.conditions.length *
      potential.columns *
      (2 + homogeneous.corrections.length + inhomogeneous.corrections.length),
    isRestrictive: loses && varies && (isCurved || !wall.polynomial) ? undefined : loses,
  };
}
