/** Reads the symbolic part of a problem. Inputs and outputs are sorted by name from here on. */
import { Matrix, type Polynomial, type Ring, weylAlgebra } from "@weylgp/algebra";
import { NumberError, type Rational, rational, toNumber } from "@weylgp/rational";
import { readAverages } from "../averages/read.js";
import type { Stage } from "../budget.js";
import type { Domain } from "../domain.js";
import { ProblemError } from "../errors.js";
import type { Field, Law, LawProblem, Path } from "../law.js";
import { inCoreGrammar } from "../notation/notation.js";
import { ONE } from "../polynomials.js";
import { asSmoothSource, hasSmoothFields, type SmoothParts } from "../smooth/fields.js";
import { type SmoothFormula, subtract } from "../smooth/formula.js";
import { roundedToRational } from "../smooth/numeric.js";
import { asRationalFields, readField } from "../smooth/read.js";
import { type Boundary, readWalls } from "../walls/conditions.js";
import { type Periods, readPeriods } from "../walls/periods.js";
import { algebraicPlaces, levelPlace, shapePlaces } from "../walls/places.js";
import type { Wall } from "../walls/wall.js";
import { type ReadConstraint, readConditions, readEquations } from "./constraints.js";
import { inequalities } from "./relations.js";
import { Scope, type SourceText } from "./scope.js";
import { readShape } from "./shape.js";
import { valueOfFormula } from "./values.js";
import { type AlgebraicWall, readLevelWall, readWall } from "./wall.js";

export interface System
  extends Pick<Law, "ring" | "inputs" | "outputs" | "listed" | "derived" | "averages" | "region"> {
  readonly domain: Domain;
  readonly equations: readonly ReadConstraint[];
  /** Empty where the walls are built in by wall functions. */
  readonly conditions: readonly ReadConstraint[];
  readonly walls: readonly Wall[];
  readonly periods: Periods;
  readonly byWallFunctions: boolean;
  readonly unitFree?: boolean;
  /** What was tidied in the walls. */
  readonly notes: readonly string[];
  readonly smooth: SmoothParts;
  /** What the problem supplies itself, not yet checked. */
  readonly given: {
    readonly mean?: Field;
    readonly modes?: readonly Field[];
    readonly parametrization?: { readonly matrix: Matrix; readonly weights: readonly Rational[] };
  };
}

type ByName = Readonly<Record<string, string | number | undefined>>;

const MAX_VANISHING_ORDER = 32;

function sources(texts: string | readonly string[] | undefined, path: Path): SourceText[] {
  if (typeof texts === "string") return [{ text: texts, path }];
  return (texts ?? []).map((text, i) => ({ text, path: [...path, i] }));
}

function named(entries: ByName | undefined, path: Path): [string, SourceText][] {
  return Object.entries(entries ?? {}).flatMap(([name, text]): [string, SourceText][] =>
    text === undefined ? [] : [[name, { text: String(text), path: [...path, name] }]],
  );
}

function ringOf({ inputs, outputs, parameters, derived }: LawProblem): Ring {
  if (inputs.length === 0 || outputs.length === 0) {
    const key = inputs.length === 0 ? "inputs" : "outputs";
    throw new ProblemError("missing", `There are no ${key}. Name at least one.`, [key]);
  }
  const declared: [string, Path][] = [
    ...inputs.flatMap((name, i): [string, Path][] => [
      [name, ["inputs", i]],
      [`D${name}`, ["inputs", i]],
    ]),
    ...outputs.map((name, i): [string, Path] => [name, ["outputs", i]]),
    ...[...named(parameters, ["parameters"]), ...named(derived, ["derived"])].map(
      ([name, { path }]): [string, Path] => [name, path],
    ),
  ];
  const seen = new Set<string>();
  for (const [name, path] of declared) {
    if (seen.has(name))
      throw new ProblemError("duplicate-name", `The name "${name}" has two meanings. Rename one.`, path);
    seen.add(name);
  }
  try {
    return weylAlgebra(inputs.toSorted());
  } catch (error) {
    throw error instanceof RangeError ? new ProblemError("bad-name", error.message, ["inputs"]) : error;
  }
}

function readNumber(value: string | number, path: Path): Rational {
  try {
    return rational(value);
  } catch (error) {
    throw error instanceof NumberError ? new ProblemError(error.code, error.message, path) : error;
  }
}

function readParametrization(scope: Scope, { outputs, parametrization: rows, weights }: LawProblem) {
  if (rows === undefined) return undefined;
  const width = rows[0]?.length ?? 0;
  if (rows.length !== outputs.length || rows.some((row) => row.length !== width)) {
    throw new ProblemError("shape", `Expected a row of equal length for each of ${outputs.join(", ")}.`, [
      "parametrization",
    ]);
  }
  const matrix = Matrix.build(scope.ring, rows.length, width, (i, j) => {
    const row = outputs.indexOf(scope.outputs[i]);
    return scope.operator({ text: String(rows[row][j]), path: ["parametrization", row, j] });
  });
  const factors = weights?.map((weight, j) => readNumber(weight, ["weights", j])) ?? rows[0].map(() => ONE);
  if (factors.length !== width || factors.some((weight) => weight.lte(0))) {
    throw new ProblemError("shape", `Expected a positive weight for each of the ${width} columns.`, [
      "weights",
    ]);
  }
  return { matrix, weights: factors };
}

function readRegion(
  scope: Scope,
  { region }: LawProblem,
): { region: Polynomial[]; smoothRegion: SmoothFormula[] } {
  const bounds = sources(region, ["region"])
    .flatMap(inequalities)
    .map(([greater, smaller]) => ({
      greater,
      bound: subtract(scope.formula(greater), scope.formula(smaller)),
    }));
  const smoothRegion = bounds.map(({ bound }) => bound).filter((bound) => !roundedToRational(bound));
  const others = bounds.filter(({ bound }) => !smoothRegion.includes(bound));
  return {
    region: others.map(({ greater, bound }) => scope.polynomial(greater, valueOfFormula(bound))),
    smoothRegion,
  };
}

function readBoundaries(problem: LawProblem, scope: Scope, domain: Domain, notes: string[], stage: Stage) {
  const ends = (end: number) => domain.map((range) => (range ? toNumber(range[end]) : end));
  const box = { lower: ends(0), upper: ends(1) };
  return (problem.boundaries ?? []).map((boundary, i): Boundary & { algebraic?: AlgebraicWall } => {
    const { holds, order = 1 } = boundary;
    if (!Number.isInteger(order) || order < 1 || order > MAX_VANISHING_ORDER) {
      const message = `The order must be a whole number from 1 to ${MAX_VANISHING_ORDER}.`;
      throw new ProblemError("limit", message, ["boundaries", i, "order"]);
    }
    const path = ["boundaries", i, "where"];
    const entry = { holds: sources(holds, ["boundaries", i, "holds"]), order };
    const shape = readShape(boundary, i, problem.inputs, scope.ring);
    notes.push(...(shape?.notes ?? []));
    if (shape) return { ...entry, places: shapePlaces(scope.ring, shape) };
    const where = boundary.where as string | readonly string[];
    const level = readLevelWall(scope, sources(where, path), path);
    if (level) return { ...entry, places: [levelPlace(level, path, box)] };
    const algebraic = readWall(scope, sources(where, path), path, stage);
    return { ...entry, algebraic, places: algebraicPlaces(algebraic, path, box) };
  });
}

/** `byWallFunctions` asks for wall functions even where every wall is algebraic. */
export function readSystem(problem: LawProblem, stage: Stage, byWallFunctions = false): System {
  return inCoreGrammar(problem, (core) => readCore(core, stage, byWallFunctions));
}

function readCore(problem: LawProblem, stage: Stage, byWallFunctions: boolean): System {
  const ring = ringOf(problem);
  const outputs = problem.outputs.toSorted();
  const [parameters, derived] = [
    named(problem.parameters, ["parameters"]),
    named(problem.derived, ["derived"]),
  ];
  const scopeOver = (variables: Ring) => new Scope(variables, outputs, new Map([...parameters, ...derived]));
  const scope = scopeOver(ring);
  for (const [name] of parameters) scope.lookUp(name);
  const ranges = new Map(Object.entries(problem.domain ?? {}));
  const domain = ring.variables.map((name): Domain[number] => {
    const range = ranges.get(name);
    return range && [readNumber(range[0], ["domain", name]), readNumber(range[1], ["domain", name])];
  });
  const { region, smoothRegion } = readRegion(scope, problem);
  const written = sources(problem.equations, ["equations"]).flatMap((source) => readEquations(scope, source));
  const mean = problem.mean && readField(scope, named(problem.mean, ["mean"]));
  const modes =
    typeof problem.modes === "object"
      ? problem.modes.map((mode, i) => readField(scope, named(mode, ["modes", i])))
      : undefined;
  const [exactMean] = (mean && !written.some(({ smooth }) => smooth) && asRationalFields([mean])) || [];
  const exactModes = modes && asRationalFields(modes);
  const smooth = {
    mean: exactMean ? undefined : mean,
    modes: exactModes ? [] : (modes ?? []),
    region: smoothRegion,
  };
  const equations = smooth.mean ? written.map(asSmoothSource) : written;
  const listed = { inputs: [...problem.inputs], outputs: [...problem.outputs] };
  const notes: string[] = [];
  const boundaries = readBoundaries(problem, scope, domain, notes, stage);
  const walls = readWalls(boundaries, { ring, outputs, listed, scope, scopeOver, equations });
  const periods = readPeriods(problem, scope, domain);
  const isAlgebraic =
    !byWallFunctions &&
    !(boundaries.length > 0 && hasSmoothFields(smooth, equations)) &&
    boundaries.every(({ algebraic }) => algebraic) &&
    walls.every((wall) => wall.conditions.every(({ smoothOffset }) => !smoothOffset)) &&
    periods.every((period) => period === undefined);
  const faces = walls.flatMap(({ polynomial }) => polynomial ?? []);
  const context = { listed: problem.inputs, domain, region, faces, equations };
  const conditions = boundaries.flatMap(({ algebraic, holds, order }) =>
    isAlgebraic && algebraic
      ? holds.flatMap((source) => readConditions(scope, source, algebraic, order, context))
      : [],
  );
  return {
    ring,
    inputs: ring.variables,
    outputs,
    listed,
    derived: derived.map(([name, source]) => ({ name, ...scope.generalForm(source, scope.lookUp(name)) })),
    averages: readAverages(problem, scope, scopeOver),
    region,
    domain,
    equations,
    conditions,
    walls,
    periods,
    notes,
    byWallFunctions: !isAlgebraic,
    unitFree: problem.unitFree,
    smooth,
    given: {
      mean: exactMean,
      modes: modes && (exactModes ?? []),
      parametrization: readParametrization(scope, problem),
    },
  };
}
