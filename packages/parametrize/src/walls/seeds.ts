/** Adjusts solutions of the equations to the walls: what they leave of each condition, and local potentials that cancel it. */
import type { Matrix, Polynomial } from "@weylgp/algebra";
import type { Orders } from "@weylgp/smooth";
import { ProblemError } from "../errors.js";
import { whole } from "../polynomials.js";
import { applyRow, isProvablyZero } from "../smooth/calculus.js";
import { add, formulaOf, type SmoothFormula, subtract } from "../smooth/formula.js";
import { toSmooth } from "../smooth/numeric.js";
import {
  addPotentials,
  alongWall,
  integralPotential,
  type LocalProblem,
  polynomialPotential,
} from "./local-potentials.js";
import { movedTo, normalMonomial, offsetOf, splitFormula, withNormal } from "./normal-symbols.js";
import type { LocalPotential, Seed } from "./wall.js";

/** One wall, with the conditions that no correction meets as `rows`. */
export interface Uncorrected extends LocalProblem {
  /** Those rows as combinations of the wall's conditions. */
  readonly combinations: Matrix;
}

type ExactResidual = readonly { readonly powers: Orders; readonly factor: SmoothFormula }[];

function polynomialPart({ ring, terms }: SmoothFormula): Polynomial {
  return (
    terms.find(({ key, coefficient }) => key === "" && coefficient.denominator.length === 0)?.coefficient
      .numerator ?? ring.zero
  );
}

function localPotential(
  problem: Uncorrected,
  residuals: readonly ExactResidual[],
): LocalPotential | undefined {
  const { symbol, combinations, rows } = problem;
  const wide = rows.ring;
  const matters = (column: readonly Polynomial[]) => !column.every((p) => symbol.vanishes(p));
  const offsets = combinations.apply(
    residuals.map((terms) =>
      wide.sum(
        terms.map(({ powers, factor }) =>
          wide.mul(normalMonomial(wide, powers), withNormal(polynomialPart(factor), wide)),
        ),
      ),
    ),
  );
  const parts = matters(offsets) ? [polynomialPotential(problem, offsets)] : [];
  for (const [index, terms] of residuals.entries()) {
    for (const { powers, factor } of terms) {
      const rest = subtract(factor, formulaOf(polynomialPart(factor)));
      const weights = combinations.column(index).map((p) => wide.mul(p, normalMonomial(wide, powers)));
      if (rest.terms.length > 0 && matters(weights)) parts.push(integralPotential(problem, weights, rest));
    }
  }
  const found = parts.flatMap((part) => part ?? []);
  return found.length === parts.length ? addPotentials(found, rows.columns) : undefined;
}

/**
 * A mean meets the conditions with their right-hand sides, a mode without them.
 * @throws ProblemError if some wall has no local potential.
 */
export function seedOf(
  problems: readonly Uncorrected[],
  field: readonly SmoothFormula[],
  kind: "mean" | "mode",
): Omit<Seed, "field"> {
  const parts = problems.map((problem) => {
    const { ring, wall, box, rows, symbol } = problem;
    const widened = field.map((part) => movedTo(part, rows.ring));
    const residuals = wall.conditions.map((condition): ExactResidual => {
      const own = applyRow(condition.row.map(whole), widened);
      const left = kind === "mean" ? add(own, offsetOf(condition)) : own;
      const matters = ({ key, coefficient }: SmoothFormula["terms"][number]) =>
        key !== "" || !symbol.vanishes(coefficient.numerator);
      const terms = splitFormula({ ...left, terms: left.terms.filter(matters) }, ring);
      if (!terms)
        throw new ProblemError("normal", "The normal may stand only in sums and products.", condition.path);
      return terms
        .map(({ powers, factor }) => ({ powers, factor: alongWall(factor, wall) }))
        .filter(({ factor }) => !isProvablyZero(factor));
    });
    const potential = localPotential(problem, residuals);
    if (!potential) {
      throw new ProblemError(
        "no-mean",
        `No potential was found that gives the ${kind} its values on ${wall.label}, so they cannot be made exact. ` +
          "Check that they do not contradict each other. An inflow or a load needs a flat wall of its own, " +
          'or must be the values of a polynomial solution or of one that you give as "mean".',
        wall.path,
      );
    }
    return {
      potential,
      residuals: residuals.map((terms) =>
        terms.map(({ powers, factor }) => ({ powers, factor: toSmooth(factor, box) })),
      ),
    };
  });
  return {
    residuals: parts.map(({ residuals }) => residuals),
    potentials: parts.map(({ potential }) => potential),
  };
}
