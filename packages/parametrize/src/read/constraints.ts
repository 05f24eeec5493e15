/** Turns the text of equations and boundary conditions into constraints without denominators. */
import {
  commonDenominator,
  composeRational,
  ExpressionError,
  type Polynomial,
  parseExpression,
  polynomialGcd,
} from "@weylgp/algebra";
import { type Rational, rational } from "@weylgp/rational";
import { ProblemError } from "../errors.js";
import type { Constraint, LinearForm } from "../law.js";
import { ONE, primitive, primitiveColumn, product, whole } from "../polynomials.js";
import { formulaOf, multiply } from "../smooth/formula.js";
import { Normal, normalDirection, type Surroundings, spatialAxes, unitScale } from "./normal.js";
import { equalities } from "./relations.js";
import { located, type Scope, type SmoothForm, type SourceText } from "./scope.js";
import { negate, numberOf, sum, type Value } from "./values.js";
import type { AlgebraicWall, Piece } from "./wall.js";

export interface ReadConstraint extends Constraint {
  /** Empty for an equation. */
  readonly pieces: readonly Piece[];
  /** The denominators that it had. */
  readonly poles: readonly Polynomial[];
}

export function formsOf(
  scope: Scope,
  source: SourceText,
  normal?: Normal,
  read: (source: SourceText, value: Value) => SmoothForm = (...given) => scope.form(...given),
): SmoothForm[] {
  return equalities(source).flatMap(([left, right]) => {
    const tree = located(left, () => parseExpression(left.text));
    const isTangential =
      tree.type === "call" && tree.callee.type === "name" && tree.callee.name === "tangential";
    if (normal && isTangential && tree.operands.length > 2 && numberOf(scope.value(right))?.n === 0n) {
      const wedge = located(left, () =>
        normal.wedge(
          tree.operands.map((node) => scope.evaluate(node, normal)),
          tree.offset,
        ),
      );
      const matters = ({ row, rest }: Value) =>
        [rest, ...(row ?? [])].some(({ numerator }) => !numerator.isZero);
      return wedge.filter(matters).map((value) => read(left, value));
    }
    const sides = [scope.value(left, normal), negate(scope.value(right, normal))];
    return [
      read(
        source,
        located(source, () => sum(sides, 0)),
      ),
    ];
  });
}

export function constraintOf(
  { row, offset, smooth }: LinearForm,
  { text, path }: SourceText,
  wall?: AlgebraicWall,
  order = 1,
): ReadConstraint {
  const { ring } = offset.numerator;
  const { numerators, denominator } = commonDenominator(row);
  const multiplier = product(
    ring,
    denominator.map(({ factor, power }) => ring.pow(factor, power)),
  );
  const poles = [...denominator, ...offset.denominator].map(({ factor }) => factor);
  const pieces = wall?.pieces ?? [];
  const onWall = poles.find((pole) =>
    pieces.some(({ face }) => face.length === 1 && polynomialGcd(pole, face[0]).degree > 0),
  );
  if (onWall) {
    throw new ProblemError(
      "singular-wall",
      `This divides by ${onWall}, which is zero on the wall. Multiply the condition by it.`,
      path,
    );
  }
  return {
    row: numerators.map(whole),
    offset: composeRational(whole(multiplier), offset),
    ...(smooth && { smooth: multiply(formulaOf(multiplier), smooth) }),
    label: wall ? `${text.trim()} where ${wall.label}` : text.trim(),
    path,
    wall: wall?.generators ?? [],
    order,
    pieces,
    poles,
  };
}

export function readEquations(scope: Scope, source: SourceText): ReadConstraint[] {
  const forms = formsOf(scope, source, undefined, (...given) => scope.smoothForm(...given));
  return forms.map((form) => constraintOf(form, source));
}

/** The outputs that a row takes the divergence of. Equal coefficients tell it from a curl. */
function divergenceOf({ row }: Constraint, scope: Scope, axes: readonly string[]): string[] | undefined {
  const operators = row.map(({ numerator }) => numerator);
  const indices = axes.map((axis) =>
    operators.findIndex((operator) => String(primitive(operator)) === `D${axis}`),
  );
  if (indices.includes(-1)) return undefined;
  const factors = new Set(indices.map((index) => operators[index].terms[0].coefficient.toFraction()));
  return factors.size === 1 ? indices.map((index) => scope.outputs[index]) : undefined;
}

/** The outputs whose divergence an equation takes, or those with the usual names. All such evidence must agree. */
function velocity(scope: Scope, equations: readonly Constraint[], listed: readonly string[]): string[] {
  const { ring, outputs } = scope;
  const axes = spatialAxes(ring, listed).map((i) => ring.variables[i]);
  const usual = [
    ["u", "v", "w"].slice(0, axes.length),
    ...["u", "v", "u_", "v_"].map((stem) => axes.map((axis) => stem + axis)),
  ];
  const candidates = [...equations.map((equation) => divergenceOf(equation, scope, axes)), ...usual].filter(
    (names) => names?.length === axes.length && names.every((name) => outputs.includes(name)),
  );
  const [first] = candidates;
  if (first?.length && candidates.every((names) => String(names) === String(first))) return first;
  const message =
    "It is unclear which outputs are the velocity. Name them, as in normal(u, v) = 0 for slip or [u = 0, v = 0] for no-slip.";
  throw new ExpressionError("normal", message, 0);
}

/** Equal for forms that are multiples of each other. */
function direction(forms: readonly LinearForm[]): string {
  return forms
    .map(({ row, offset }) => primitiveColumn(commonDenominator([...row, offset]).numerators).join())
    .join(";");
}

/** The condition with "slip" and "no-slip" written out. */
export function expandShortForm(
  scope: Scope,
  written: SourceText,
  equations: readonly Constraint[],
  listed: readonly string[],
): SourceText {
  if (written.text.trim() === "periodic" && !scope.has("periodic")) {
    const message =
      'A period is no condition on a wall. Write "periodic: x" at the top of the problem, or "periodic: {x: 2*pi}".';
    throw new ProblemError("syntax", message, written.path);
  }
  const [, kind] = /^\s*((?:no[-_ ]?)?slip)\s*$/i.exec(written.text) ?? [];
  const flow =
    kind && !scope.has(kind) ? located(written, () => velocity(scope, equations, listed)) : undefined;
  const expanded =
    flow && (kind.length > "slip".length ? `${flow.join(" = ")} = 0` : `normal(${flow.join(", ")}) = 0`);
  return { ...written, text: expanded ?? written.text };
}

export function readConditions(
  scope: Scope,
  written: SourceText,
  wall: AlgebraicWall,
  order: number,
  context: Surroundings & { readonly equations: readonly Constraint[] },
): ReadConstraint[] {
  const source = expandShortForm(scope, written, context.equations, context.listed);
  const constraints = (forms: readonly LinearForm[], on: AlgebraicWall) =>
    forms.map((form) => constraintOf(form, written, on, order));
  if (wall.generators.length > 1) return constraints(formsOf(scope, source), wall);

  // Each face has its own normal: that of their product would vanish at the corners.
  const onFaces: ReadConstraint[] = [];
  for (const piece of wall.pieces) {
    const [face] = piece.face;
    const normalOf = (scale: Rational) =>
      new Normal(normalDirection(face, scale), face.degree > 1, context.listed);
    const normal = normalOf(ONE);
    let forms = formsOf(scope, source, normal);
    if (!normal.used) return constraints(forms, wall);
    const withScale = (scale: Rational) => formsOf(scope, source, normalOf(scale));
    if (direction(forms) !== direction(withScale(rational(-2n))))
      forms = withScale(located(source, () => unitScale(face, context)));
    const label = wall.pieces.length > 1 ? `${face} = 0` : wall.label;
    onFaces.push(
      ...constraints(forms, { label, generators: [scope.ring.pow(face, piece.power)], pieces: [piece] }),
    );
  }
  return onFaces;
}
