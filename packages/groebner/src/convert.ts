// The boundary between matrices and the engine. A left module is spanned by rows and a right module by
// columns; this file calls either the lines of a matrix.

import { Matrix, type ModuleOrder, type Polynomial, type Ring, type Term } from "@weylgp/algebra";
import { clearDenominators, rational } from "@weylgp/rational";
import type { Meter } from "./budget.js";
import type { Remainder, Vector } from "./engine/arithmetic.js";
import { Integers } from "./engine/integers.js";
import { FreeModule, type Side } from "./engine/module.js";
import { Monomials } from "./engine/monomials.js";
import type { Ranking } from "./engine/ranking.js";
import type { Generator } from "./engine/signatures.js";
import { InputError } from "./input-error.js";

export type Line = readonly Polynomial[];

export function linesOf(matrix: Matrix, side: Side): readonly Line[] {
  return (side === "left" ? matrix : matrix.transpose()).entries;
}

export function lineLength(matrix: Matrix, side: Side): number {
  return side === "left" ? matrix.columns : matrix.rows;
}

export function fromLines(ring: Ring, side: Side, length: number, lines: readonly Line[]): Matrix {
  const rows = new Matrix(ring, lines, length);
  return side === "left" ? rows : rows.transpose();
}

/** Throws unless the lines of both matrices lie in one free module. */
export function requireSameSpace(expected: Matrix, actual: Matrix, side: Side): void {
  if (String(expected.ring) !== String(actual.ring)) {
    throw new InputError(
      "ring-mismatch",
      `Expected a matrix over ${expected.ring}, but got one over ${actual.ring}.`,
    );
  }
  const [wanted, got] = [lineLength(expected, side), lineLength(actual, side)];
  if (wanted === got) return;
  const [lines, entries] = side === "left" ? ["rows", "columns"] : ["columns", "rows"];
  throw new InputError(
    "shape-mismatch",
    `Expected a matrix with ${wanted} ${entries}, but got one with ${got}. A ${side} module is spanned by ${lines}.`,
  );
}

export function rankingOf(ring: Ring, order: ModuleOrder, rank: number, eliminated = 0): Ranking {
  const { terms, position } = order;
  const all = ring.generators.map((_, i) => i);
  const first = (i: number) => typeof terms === "object" && terms.eliminate.includes(ring.generators[i]);
  const blocks = terms === "lex" ? all.map((i) => [i]) : [all.filter(first), all.filter((i) => !first(i))];
  return { blocks, positionFirst: position === "position-over-term", rank, eliminated };
}

export function integerModule(ring: Ring, side: Side, ranking: Ranking, meter: Meter): FreeModule<bigint> {
  const table = new Monomials(ring.generators.length, ranking, meter);
  return new FreeModule(ring.kind, side, table, new Integers(table));
}

/** A line with its denominators cleared, as `scale` times itself. */
export function toVector({ table }: FreeModule<bigint>, line: Line): Remainder<bigint> {
  const terms = line
    .flatMap(({ terms }, component) =>
      terms.map(({ coefficient, exponents }) => ({
        coefficient,
        monomial: table.intern(exponents, component),
      })),
    )
    .sort((a, b) => table.compare(b.monomial, a.monomial));
  table.meter.work(10 * terms.length);
  const { numerators, denominator } = clearDenominators(terms.map(({ coefficient }) => coefficient));
  return { monomials: terms.map(({ monomial }) => monomial), coefficients: numerators, scale: denominator };
}

/** Each line followed by its own unit vector, which then records how anything derived from it came about. */
export function toTrackedGenerators(module: FreeModule<bigint>, matrix: Matrix): Generator<bigint>[] {
  const { zero, one } = matrix.ring;
  const lines = linesOf(matrix, module.side);
  return lines.map((line, i) => {
    const vector = toVector(module, [...line, ...lines.map((_, j) => (i === j ? one : zero))]);
    return { vector, signature: vector.monomials[vector.monomials.length - 1] };
  });
}

/** The `length` components from `start` on, over a denominator. The others must be zero. */
export function toLine(
  ring: Ring,
  { table }: FreeModule<bigint>,
  vector: Vector<bigint>,
  { length, start = 0, denominator }: { length: number; start?: number; denominator?: bigint },
): Line {
  const entries = Array.from({ length }, (): Term[] => []);
  vector.monomials.forEach((monomial, i) => {
    table.meter.work(20);
    entries[table.component(monomial) - start].push({
      coefficient: rational(vector.coefficients[i], denominator),
      exponents: table.exponentsOf(monomial),
    });
  });
  return entries.map((terms) => ring.fromTerms(terms));
}
