// Each derivative in a constraint is predicted on its own, and they are added in floating point. So this measures the
// mean that users get, where composing the constraint with P would only repeat the certificate.
import { compileFunctions, KernelError } from "@weylgp/kernel";
import type { Constraint } from "@weylgp/parametrize";
import { type Quantity, splitTerms } from "./forms.js";
import { distinctBy } from "./lists.js";
import { uniformSites } from "./sites.js";
import { Solution, type State } from "./solution.js";
import type { Space } from "./space.js";
import type { Rule } from "./survival.js";
import type { Residual } from "./types.js";

const INTERIOR_POINTS = 128;
const WALL_POINTS = 32;

type Terms = ReturnType<typeof splitTerms>;

const derivativesIn = (terms: Terms) =>
  distinctBy(
    terms.map(({ derivative }) => derivative),
    ({ name }) => name,
  );

/** Undefined if the kernel is too rough for these quantities. */
function extend(state: State, extra: readonly Quantity[]): Solution | undefined {
  try {
    return new Solution(state, extra);
  } catch (error) {
    if (error instanceof KernelError && error.code === "kernel-too-rough") return undefined;
    throw error;
  }
}

/** The largest value of the constraint's form at the points, and the largest sum of its terms' sizes. */
function largest(solution: Solution, { offset }: Constraint, terms: Terms, points: Float64Array) {
  const { process, state } = solution;
  const dimension = state.space.widths.length;
  const numbers = terms.map(({ derivative }) =>
    process.quantities.findLastIndex(({ name }) => name === derivative.name),
  );
  const sites = uniformSites(points, dimension, numbers);
  const known = process.mean(sites);
  const learned = known.length > 0 ? solution.posterior().mean(sites) : known;
  const evaluate = compileFunctions(
    [...terms.map(({ coefficient }) => coefficient), offset],
    state.space.box,
  );
  const coefficients = new Float64Array(terms.length + 1);
  let [value, size] = [0, 0];
  for (let point = 0; point < points.length / dimension; point++) {
    evaluate(points, point * dimension, coefficients);
    const first = point * terms.length;
    const summands = coefficients.map((c, k) =>
      k < terms.length ? c * (known[first + k] + learned[first + k]) : c,
    );
    value = Math.max(value, Math.abs(summands.reduce((sum, term) => sum + term)));
    size = Math.max(
      size,
      summands.reduce((sum, term) => sum + Math.abs(term), 0),
    );
  }
  return { value, size };
}

/** Measures the rules, at points of `space`, on the mean that `state` gives. */
export function measureResiduals(rules: readonly Rule[], space: Space, state: State): Residual[] {
  const split = rules.map(({ constraint }) => splitTerms(state.blueprint.law, constraint.row));
  const whole = extend(state, derivativesIn(split.flat()));
  const measurable = split.map(
    (terms) => whole !== undefined || extend(state, derivativesIn(terms)) !== undefined,
  );
  const solution = whole ?? new Solution(state, derivativesIn(split.filter((_, k) => measurable[k]).flat()));
  const interior = space.interior(INTERIOR_POINTS);
  try {
    return rules.map(({ constraint, exact }, k) => {
      const { label, wall } = constraint;
      if (!measurable[k]) return { label, exact, points: 0, absolute: 0, relative: 0 };
      const points = wall.length > 0 ? space.onWall(wall, WALL_POINTS) : interior;
      const inside = largest(solution, constraint, split[k], interior);
      const { value, size } = wall.length > 0 ? largest(solution, constraint, split[k], points) : inside;
      const relative = value > 0 ? value / Math.max(size, inside.size) : 0;
      return { label, exact, points: points.length / space.widths.length, absolute: value, relative };
    });
  } finally {
    solution.release();
  }
}
