/**
 * Potentials that meet the conditions of one wall which no correction can: the stream function of a moving wall or of an
 * inflow, the Airy function of a load. They come from undetermined coefficients, with the normal as a formal symbol.
 */
import { Matrix, type Polynomial, type Ring } from "@weylgp/algebra";
import { nullspace, type Rational, rational, type SparseRow, toNumber } from "@weylgp/rational";
import { type Box, fromRational, product, type Smooth, sum } from "@weylgp/smooth";
import { applyOperator, multiIndices } from "@weylgp/smooth/internal";
import type { Stage } from "../budget.js";
import { affordableDegree } from "../linear/ansatz.js";
import { TermIndex } from "../linear/term-index.js";
import { type Column, constantValue, gradient, product as productOf, scaleColumn } from "../polynomials.js";
import { substitute, variablesIn } from "../smooth/calculus.js";
import { formulaOf, type SmoothFormula } from "../smooth/formula.js";
import { toSmooth } from "../smooth/numeric.js";
import { antiderivative } from "./antiderivative.js";
import { orderOf } from "./elimination.js";
import { withNormal } from "./normal-symbols.js";
import { extentsOf } from "./points.js";
import type { WallSymbol } from "./symbol.js";
import type { LocalPotential, Wall } from "./wall.js";

export interface LocalProblem {
  readonly ring: Ring;
  readonly wall: Wall;
  readonly symbol: WallSymbol;
  /** The conditions on the potential. */
  readonly rows: Matrix;
  readonly box: Box;
  readonly stage: Stage;
}

/** One term of an ansatz: functions or operators, perhaps times the wall's side over the length of its gradient. */
interface Trial {
  readonly column: Column;
  readonly isSigned: boolean;
}

/** The box's centre, rounded to a tenth of its size so that it keeps exact numbers short. */
function centreOf(box: Box): number[] {
  return extentsOf(box).map((extent, axis) => {
    const digits = -Math.floor(Math.log10(extent) - 1);
    const middle = (box.lower[axis] + box.upper[axis]) / 2;
    return Number(`${Math.round(middle * 10 ** digits)}e${-digits}`);
  });
}

/** Monomials in coordinates of about unit range, in each component, by rising degree. */
export function monomialColumns(ring: Ring, length: number, degree: number, box: Box): Column[] {
  const size = rational(Math.max(...extentsOf(box)).toPrecision(1));
  const coordinates = centreOf(box).map((centre, axis) =>
    ring.scale(ring.sub(ring.generator(ring.variables[axis]), ring.constant(centre)), size.inverse()),
  );
  return multiIndices(coordinates.length, degree).flatMap((powers) => {
    const term = productOf(
      ring,
      coordinates.map((x, axis) => ring.pow(x, powers[axis])),
    );
    return Array.from({ length }, (_, k) => Array.from({ length }, (_, j) => (j === k ? term : ring.zero)));
  });
}

export function combined(ring: Ring, columns: readonly Column[], weights: SparseRow, length: number): Column {
  const parts = [...weights].flatMap(([k, weight]) => (columns[k] ? [scaleColumn(columns[k], weight)] : []));
  return Array.from({ length }, (_, j) => ring.sum(parts.map((part) => part[j])));
}

/** The linear relations among columns of traces, by rising last entry. */
function relationsOf(images: readonly Column[], { symbol, stage }: LocalProblem): SparseRow[] {
  const { length } = images[0];
  const reduced = symbol.reduce(images.flat());
  const columns = images.map((_, k) => reduced.slice(k * length, (k + 1) * length));
  return nullspace(new TermIndex().equations(columns), images.length, stage);
}

/** The unsigned and the signed part of a combination of trials whose image cancels the target. */
function solve(
  problem: LocalProblem,
  trials: readonly Trial[],
  image: (column: Column) => Column,
  target: Column,
) {
  const { ring, symbol, rows, stage } = problem;
  const { traces, scale } = symbol;
  const imageOf = ({ column, isSigned }: Trial) => {
    stage.checkpoint();
    return image(column.map((p) => withNormal(p, rows.ring))).map((p) =>
      isSigned ? traces.mul(scale, p) : p,
    );
  };
  const weights = relationsOf([...trials.map(imageOf), target], problem).find((row) =>
    row.has(trials.length),
  );
  if (!weights) return undefined;
  const parts = [false, true].map((isSigned) => {
    const own = new Map([...weights].filter(([k]) => trials[k]?.isSigned === isSigned));
    return {
      isSigned,
      column: combined(
        ring,
        trials.map(({ column }) => column),
        own,
        rows.columns,
      ),
    };
  });
  const [fixed, signed] = parts.map(imageOf);
  const rests = symbol.reduce(target.map((p, i) => traces.sum([p, fixed[i], signed[i]])));
  return rests.every((rest) => rest.isZero) ? parts.map(({ column }) => column) : undefined;
}

function slopesOf({ polynomial }: Wall): Rational[] | undefined {
  return polynomial?.degree === 1
    ? gradient(polynomial).flatMap((slope) => constantValue(slope) ?? [])
    : undefined;
}

function trialsOf(columns: readonly Column[], wall: Wall): Trial[] {
  const signs = slopesOf(wall) ? [false, true] : [false];
  return columns.flatMap((column) => signs.map((isSigned) => ({ column, isSigned })));
}

function potentialOf([fixed, signed]: readonly Smooth[][], wall: Wall): LocalPotential {
  const slopes = slopesOf(wall)?.map(toNumber);
  const length = slopes ? Math.hypot(...wall.normalAxes.map((axis) => slopes[axis])) : 1;
  return { fixed, bySide: signed.map((f) => product(1 / length, f)) };
}

/** A polynomial ψ of least degree with rows·ψ + offsets = 0 on the wall. */
export function polynomialPotential(problem: LocalProblem, offsets: Column): LocalPotential | undefined {
  const { ring, wall, symbol, rows, box } = problem;
  const target = offsets.map((p) => symbol.trace(p));
  const image = (column: Column) => rows.apply(column).map((p) => symbol.trace(p));
  const count = ring.variables.length;
  const degrees = offsets.flatMap(({ terms }) => terms.map(({ exponents }) => exponents.slice(0, count)));
  const data = Math.max(0, ...degrees.map((powers) => powers.reduce((a, b) => a + b)));
  const highest = data + orderOf(rows) * Math.max(1, wall.polynomial?.degree ?? 1);
  for (let degree = 0; degree <= affordableDegree(ring, 2 * rows.columns, highest); degree++) {
    const parts = solve(
      problem,
      trialsOf(monomialColumns(ring, rows.columns, degree, box), wall),
      image,
      target,
    );
    if (parts)
      return potentialOf(
        parts.map((column) => column.map((p) => fromRational(p, box))),
        wall,
      );
  }
  return undefined;
}

/** On a flat wall, f as a function of all inputs but the one that is most nearly across it. */
export function alongWall(f: SmoothFormula, wall: Wall): SmoothFormula {
  const [{ ring }, slopes] = [f, slopesOf(wall)];
  if (!slopes || !wall.polynomial) return f;
  const across = wall.normalAxes.reduce((a, b) => (slopes[b].abs().gt(slopes[a].abs()) ? b : a));
  const inputs = ring.variables.map((name) => ring.generator(name));
  const onWall = ring.sub(inputs[across], ring.scale(wall.polynomial, slopes[across].inverse()));
  return substitute(f, inputs.with(across, onWall).map(formulaOf));
}

/** A ψ with rows·ψ + weights·f = 0 on the wall, made of the integrals of f along one input. */
export function integralPotential(
  problem: LocalProblem,
  weights: Column,
  f: SmoothFormula,
): LocalPotential | undefined {
  const { ring, wall, symbol, rows, box } = problem;
  const count = ring.variables.length;
  const varies = ring.variables.map((_, axis) => variablesIn(f).includes(axis));
  // Derivatives along inputs that f does not depend on are dropped.
  const traced = (operator: Polynomial, axis: number) =>
    symbol.trace(
      rows.ring.fromTerms(
        operator.terms.filter(({ exponents }) =>
          varies.every((v, k) => v || k === axis || !exponents[2 * count + k]),
        ),
      ),
    );
  const times = Math.max(1, orderOf(rows));
  const heights = wall.polynomial?.degree === 1 ? times : 1;
  for (const [axis, name] of ring.variables.entries()) {
    const by = ring.generator(`D${name}`);
    const operators = multiIndices(2, times + heights)
      .filter(([height, order]) => height < heights && order <= times)
      .map(([height, order]) => ring.mul(ring.pow(wall.polynomial ?? ring.one, height), ring.pow(by, order)));
    const columns = operators.flatMap((operator) =>
      Matrix.identity(ring, rows.columns).entries.map((unit) => unit.map((one) => ring.mul(one, operator))),
    );
    const image = (column: Column) =>
      rows
        .mul(Matrix.fromColumns(rows.ring, rows.columns, [column]))
        .column(0)
        .map((p) => traced(p, axis));
    const target = weights.map((w) =>
      symbol.trace(rows.ring.mul(w, withNormal(ring.pow(by, times), rows.ring))),
    );
    const parts = solve(problem, trialsOf(columns, wall), image, target);
    if (!parts) continue;
    const integral = antiderivative(
      toSmooth(f, box),
      count,
      axis,
      times,
      (box.lower[axis] + box.upper[axis]) / 2,
    );
    return potentialOf(
      parts.map((column) => column.map((p) => applyOperator(p, integral, box))),
      wall,
    );
  }
  return undefined;
}

export function addPotentials(parts: readonly LocalPotential[], length: number): LocalPotential {
  const total = (key: keyof LocalPotential) =>
    Array.from({ length }, (_, k) => sum(...parts.map((part) => part[key][k])));
  return { fixed: total("fixed"), bySide: total("bySide") };
}

/** A basis of the combinations of these columns that meet the homogeneous conditions. */
export function nullCombinations(problem: LocalProblem, columns: readonly Column[]): Column[] {
  const { ring, symbol, rows } = problem;
  if (columns.length === 0) return [];
  const images = columns.map((column) =>
    rows.apply(column.map((p) => withNormal(p, rows.ring))).map((p) => symbol.trace(p)),
  );
  return relationsOf(images, problem).map((weights) => combined(ring, columns, weights, rows.columns));
}
