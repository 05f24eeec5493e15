// The parts of a law that are not rational. A smooth mean m takes the smooth sources off the equations: f − m solves
// what is left of them, which is rational. Every field here is checked against the equations before a law holds it.
import { ExpressionError } from "@weylgp/algebra";
import type { Stage } from "../budget.js";
import type { Domain } from "../domain.js";
import { abridge, ProblemError } from "../errors.js";
import type { Constraint, Law, Mode, Path } from "../law.js";
import { ONE, whole } from "../polynomials.js";
import { applyRow, isProvablyZero } from "./calculus.js";
import { add, formulaOf, type SmoothFormula, scale } from "./formula.js";
import { evaluatorOf, rounded } from "./numeric.js";
import { findParticular } from "./particular.js";
import { formatFormula } from "./text.js";

/** What a problem gives in closed form where rational functions do not suffice. A field has a formula for each output. */
export interface SmoothParts {
  readonly mean?: readonly SmoothFormula[];
  readonly modes: readonly (readonly SmoothFormula[])[];
  /** Each is at least 0 in the field's region. */
  readonly region: readonly SmoothFormula[];
}

/** Points at which an identity is tried if no rule proves it. An analytic function that vanishes at so many by chance is contrived. */
const TRIALS = 40;

/** Relative to the identity's terms: rounding, amplified by a few operations. */
const TOLERANCE = 1e-11;

/** The equation with all that it has besides the outputs as its smooth part, for a smooth mean that solves it alone. */
export function asSmoothSource<T extends Constraint>(equation: T): T {
  const offset = formulaOf(equation.offset);
  const smooth = equation.smooth ? add(offset, equation.smooth) : offset;
  return smooth.terms.length > 0 ? { ...equation, offset: whole(offset.ring.zero), smooth } : equation;
}

/** Whether the terms of a formula cancel to rounding wherever it is defined, among points all over the domain. */
function seemsZero(f: SmoothFormula, domain: Domain): boolean {
  const terms = f.terms.map((term) => evaluatorOf({ ring: f.ring, terms: [term] }));
  const values = Array.from({ length: TRIALS }, (_, k) => {
    const point = domain.map((range, axis) => {
      const [low, high] = range?.map(Number) ?? [-2, 2];
      return (
        low +
        (high - low) * (((k + 1) * Math.sqrt([2, 3, 5, 7, 11, 13][axis % 6] + 17 * Math.floor(axis / 6))) % 1)
      );
    });
    return terms.map((term) => term(point));
  }).filter((own) => own.every(Number.isFinite));
  const total = (numbers: readonly number[]) => numbers.reduce((sum, x) => sum + x, 0);
  return (
    values.length >= TRIALS / 10 &&
    values.every((own) => Math.abs(total(own)) <= TOLERANCE * total(own.map(Math.abs)))
  );
}

export function hasSmoothFields({ mean, modes }: SmoothParts, equations: readonly Constraint[]): boolean {
  return mean !== undefined || modes.length > 0 || equations.some(({ smooth }) => smooth);
}

function meanFor(equations: readonly Constraint[], stage: Stage): SmoothFormula[] | ProblemError | undefined {
  const driven = equations.find(({ smooth }) => smooth);
  if (!driven?.smooth) return undefined;
  const zero = scale(driven.smooth, 0);
  try {
    const found = findParticular(
      equations.map(({ row, smooth = zero }) => ({ row, source: smooth })),
      stage,
    );
    if (found) return found;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
  }
  const message = `No particular solution was found for the source ${abridge(formatFormula(scale(driven.smooth, -1)))}. Give one as "mean". Or make the source a further output and give its values as readings; a system that is not controllable may also take "collocation: true".`;
  return new ProblemError("no-particular-solution", message, driven.path);
}

/** The law with the smooth mean, modes and region of its problem. */
export function withSmoothParts(
  law: Law,
  parts: SmoothParts,
  equations: readonly Constraint[],
  domain: Domain,
  stage: Stage,
): Law {
  const notes = [...law.notes];
  const check = (field: readonly SmoothFormula[], subject: string, path: Path, advice: string) => {
    for (const { row, smooth, label } of equations) {
      const left = applyRow(row, field);
      const rest = smooth && path[0] === "mean" ? add(left, smooth) : left;
      // The equations have their irrational coefficients rounded.
      if (isProvablyZero(rest) || isProvablyZero(rounded(rest))) continue;
      if (!seemsZero(rest, domain))
        throw new ProblemError(
          "breaks-constraint",
          `${subject} breaks "${label}": it leaves ${abridge(formatFormula(rest))}. ${advice}`,
          path,
        );
      notes.push(
        `${subject} obeys "${label}" to rounding at all points that were tried. That is not proved exactly.`,
      );
    }
  };
  const smoothMean = parts.mean ?? meanFor(equations, stage);
  // The verdict on a system that is refused anyway is an answer, with or without a mean.
  if (smoothMean instanceof ProblemError && law.refusal) return { ...law, mean: undefined };
  if (smoothMean instanceof ProblemError) throw smoothMean;
  if (smoothMean)
    check(smoothMean, "The mean", ["mean"], 'Correct it, or leave out "mean" to have one found.');
  const modes = parts.modes.map((smooth, k): Mode => {
    if (smooth.every(({ terms }) => terms.length === 0))
      throw new ProblemError("only-zero", `Mode ${k + 1} is zero. Remove it.`, ["modes", k]);
    check(
      smooth,
      `Mode ${k + 1}`,
      ["modes", k],
      "A mode must meet every equation with its right-hand side set to 0.",
    );
    return {
      field: smooth.map(() => whole(law.ring.zero)),
      smooth,
      group: law.modes.length + k,
      weight: ONE,
      origin: "given",
    };
  });
  return {
    ...law,
    ...(smoothMean && { smoothMean }),
    ...(parts.region.length > 0 && { smoothRegion: parts.region }),
    modes: [...law.modes, ...modes],
    notes: [...new Set(notes)],
  };
}

/** A rational field plus a smooth one. */
export function wholeField(field: Mode["field"], smooth?: readonly SmoothFormula[]): SmoothFormula[] {
  return field.map((part, j) => (smooth ? add(formulaOf(part), smooth[j]) : formulaOf(part)));
}
