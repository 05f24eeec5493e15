// A particular solution by undetermined coefficients: each output is sought as a combination of the functions that
// occur in the sources and their derivatives, times monomials. Powers of π and other constants stay symbols.
import { formatRational, type RationalOperator } from "@weylgp/algebra";
import type { Stage } from "../budget.js";
import { exponentsOfDegree, monomial, whole } from "../polynomials.js";
import { applyOperator, isProvablyZero, partial, variablesIn } from "./calculus.js";
import {
  add,
  divide,
  formulaOf,
  multiply,
  type SmoothFormula,
  scale,
  subtract,
  termOf,
  total,
} from "./formula.js";

/** Σ row[j](output j) + source = 0 */
export interface DrivenEquation {
  readonly row: readonly RationalOperator[];
  readonly source: SmoothFormula;
}

/** Elimination with symbolic constants stays within a second up to here. */
const MOST_UNKNOWNS = 600;

/** The formula as constants times functions without a constant factor. The functions are told apart by their keys. */
function expand({
  ring,
  terms,
}: SmoothFormula): Map<string, { shape: SmoothFormula; constant: SmoothFormula }> {
  const parts = new Map<string, { shape: SmoothFormula; constant: SmoothFormula }>();
  for (const {
    coefficient: { numerator, denominator },
    factors,
  } of terms) {
    const fixed = factors.filter((factor) => variablesIn(termOf(whole(ring.one), [factor])).length === 0);
    const varying = factors.filter((factor) => !fixed.includes(factor));
    for (const { coefficient, exponents } of numerator.terms) {
      const shape = termOf({ numerator: monomial(ring, exponents), denominator }, varying);
      const key = `${formatRational(shape.terms[0].coefficient)} ${shape.terms[0].key}`;
      const constant = termOf(whole(ring.constant(coefficient)), fixed);
      parts.set(key, { shape, constant: add(constant, parts.get(key)?.constant ?? scale(constant, 0)) });
    }
  }
  return parts;
}

/** The sources' functions, with their derivatives up to an order. */
function familyOf(sources: readonly SmoothFormula[], order: number): SmoothFormula[] {
  const family = new Map<string, SmoothFormula>();
  let latest = sources;
  for (let round = 0; round <= order && family.size <= MOST_UNKNOWNS; round++) {
    const fresh = latest
      .flatMap((f) => [...expand(f)])
      .filter(([key, { shape }]) => !family.has(key) && family.set(key, shape));
    latest = fresh.flatMap(([, { shape }]) => shape.ring.variables.map((_, axis) => partial(shape, axis)));
  }
  return [...family.values()];
}

type Column = Map<string, SmoothFormula>;

/** Weights with Σ weights[k]·columns[k] = target, by Gaussian elimination. Early columns are preferred. */
function combinationFor(
  columns: readonly Column[],
  target: Column,
  one: SmoothFormula,
  stage: Stage,
): SmoothFormula[] | undefined {
  const pivots: { key: string; column: Column }[] = [];
  // The entries under the keys "#k" record how much of column k a column has taken up.
  const isEntry = (key: string) => !key.startsWith("#");
  const reduce = (column: Column) => {
    stage.checkpoint();
    for (const pivot of pivots) {
      const factor = column.get(pivot.key);
      if (!factor) continue;
      for (const [key, value] of pivot.column) {
        const rest = subtract(column.get(key) ?? scale(one, 0), multiply(factor, value));
        if (key === pivot.key || isProvablyZero(rest)) column.delete(key);
        else column.set(key, rest);
      }
    }
  };
  for (const [k, given] of columns.entries()) {
    const column = new Map([...given, [`#${k}`, one]]);
    reduce(column);
    const [entry] = [...column]
      .filter(([key]) => isEntry(key))
      .sort((a, b) => a[1].terms.length - b[1].terms.length);
    if (entry)
      pivots.push({
        key: entry[0],
        column: new Map([...column].map(([key, value]) => [key, divide(value, entry[1])])),
      });
  }
  const rest = new Map(target);
  reduce(rest);
  return [...rest.keys()].some(isEntry)
    ? undefined
    : columns.map((_, k) => scale(rest.get(`#${k}`) ?? scale(one, 0), -1));
}

/** One function for each output, or undefined if no combination of this kind solves the equations. */
export function findParticular(
  equations: readonly DrivenEquation[],
  stage: Stage,
): SmoothFormula[] | undefined {
  const [
    {
      row: outputs,
      source: { ring },
    },
  ] = equations;
  const order = Math.max(...equations.flatMap(({ row }) => row.map(({ numerator }) => numerator.order)));
  const family = familyOf(
    equations.map(({ source }) => source),
    order + 1,
  );
  const columnOf = (parts: readonly SmoothFormula[]): Column =>
    new Map(
      parts.flatMap((part, i) =>
        [...expand(part)].map(([key, { constant }]): [string, SmoothFormula] => [`${i} ${key}`, constant]),
      ),
    );
  const target = columnOf(equations.map(({ source }) => scale(source, -1)));
  const unknowns: { output: number; shape: SmoothFormula }[] = [];
  const columns: Column[] = [];
  // Resonance takes one more power of an input for each order.
  for (let degree = 0; degree <= order; degree++) {
    const powers = exponentsOfDegree(ring.variables.length, degree).map((exponents) =>
      formulaOf(monomial(ring, exponents)),
    );
    if (unknowns.length + powers.length * family.length * outputs.length > MOST_UNKNOWNS) return undefined;
    for (const shape of powers.flatMap((power) => family.map((own) => multiply(power, own)))) {
      for (const output of outputs.keys()) {
        unknowns.push({ output, shape });
        columns.push(columnOf(equations.map(({ row }) => applyOperator(row[output], shape))));
      }
    }
    const weights = combinationFor(columns, target, formulaOf(ring.one), stage);
    if (weights)
      return outputs.map((_, j) =>
        total(
          ring,
          unknowns.flatMap(({ output, shape }, k) => (output === j ? multiply(weights[k], shape) : [])),
        ),
      );
  }
  return undefined;
}
