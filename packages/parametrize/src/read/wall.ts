import { type Expression, type Polynomial, parseExpression } from "@weylgp/algebra";
import { groebnerBasis } from "@weylgp/groebner";
import { toNumber } from "@weylgp/rational";
import type { Stage } from "../budget.js";
import { ProblemError } from "../errors.js";
import type { Path } from "../law.js";
import { primitive } from "../polynomials.js";
import { type SmoothFormula, subtract } from "../smooth/formula.js";
import { roundedToRational } from "../smooth/numeric.js";
import { type Factor, factorWall } from "../varieties/factor.js";
import { equalities } from "./relations.js";
import { located, type Scope, type SourceText } from "./scope.js";
import { numberOf } from "./values.js";

/** A part of a wall: the common zeros of `face`, counted `power` times. */
export interface Piece {
  readonly face: readonly Polynomial[];
  readonly power: number;
}

export interface AlgebraicWall {
  /** The user's words. */
  readonly label: string;
  readonly generators: readonly Polynomial[];
  /** Their ideals intersect in that of the generators. */
  readonly pieces: readonly Piece[];
}

/** The factors that the user wrote, which are known without any search. */
function writtenFactors(scope: Scope, source: SourceText, node: Expression): Factor[] {
  if (node.type === "product")
    return [node.left, node.right].flatMap((side) => writtenFactors(scope, source, side));
  if (node.type === "negation") return writtenFactors(scope, source, node.operand);
  const exponent = node.type === "power" ? numberOf(scope.evaluate(node.exponent)) : undefined;
  if (node.type === "power" && exponent?.gt(0) && exponent.d === 1n) {
    return writtenFactors(scope, source, node.base).map(({ factor, power }) => ({
      factor,
      power: power * toNumber(exponent),
    }));
  }
  return [{ factor: scope.polynomial(source, scope.evaluate(node)), power: 1 }];
}

function readEquation(scope: Scope, sides: readonly [SourceText, SourceText]) {
  const [left, right] = sides.map((side) => scope.polynomial(side));
  const generator = scope.ring.sub(left, right);
  if (generator.degree <= 0) {
    const message = `This holds ${generator.isZero ? "everywhere" : "nowhere"}, so it describes no wall. Write an equation in the inputs, such as x = 0.`;
    throw new ProblemError("no-wall", message, sides[0].path);
  }
  const factors = () =>
    right.isZero
      ? writtenFactors(scope, sides[0], parseExpression(sides[0].text))
      : [{ factor: generator, power: 1 }];
  return { generator: primitive(generator), factors };
}

/** A wall whose one equation is no polynomial. */
export interface LevelWall {
  readonly label: string;
  /** 0 on the wall. */
  readonly level: SmoothFormula;
}

/** The wall, if its equation needs more than polynomials. Otherwise `readWall` takes it. */
export function readLevelWall(
  scope: Scope,
  sources: readonly SourceText[],
  path: Path,
): LevelWall | undefined {
  const levels = sources
    .flatMap(equalities)
    .map(([left, right]) => subtract(scope.formula(left), scope.formula(right)));
  const level = levels.find((own) => !located(sources[0], () => roundedToRational(own)));
  if (!level) return undefined;
  if (levels.length > 1) {
    const message = "A wall with sines, roots or the like takes one equation. Give each wall its own entry.";
    throw new ProblemError("no-wall", message, path);
  }
  return { label: sources[0].text.trim(), level };
}

export function readWall(
  scope: Scope,
  sources: readonly SourceText[],
  path: Path,
  stage: Stage,
): AlgebraicWall {
  const label = sources.map(({ text }) => text.trim()).join(" and ");
  const equations = sources.flatMap(equalities).map((sides) => readEquation(scope, sides));
  const generators = equations.map(({ generator }) => generator);
  if (equations.length === 0)
    throw new ProblemError("no-wall", "A wall needs an equation, such as x = 0.", path);
  if (equations.length === 1) {
    const pieces = factorWall(equations[0].factors()).map(({ factor, power }) => ({ face: [factor], power }));
    return { label, generators, pieces };
  }
  const basis = groebnerBasis(scope.ring.matrix([generators]), { ...stage.options(), side: "right" });
  if (basis.contains(scope.ring.matrix([[1]]))) {
    const message = `No point has ${label} at once. The equations in one list must all hold; give each wall its own entry, or multiply them, as in x*(x - 1) = 0.`;
    throw new ProblemError("no-wall", message, path);
  }
  return { label, generators, pieces: [{ face: generators, power: 1 }] };
}
