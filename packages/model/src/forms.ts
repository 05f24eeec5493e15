// Exact operations on linear forms Σ row[j](output j) + offset.
import {
  addRational,
  applyToFunction,
  composeRational,
  formatRational,
  type Polynomial,
  type RationalFunction,
  type RationalOperator,
  type Term,
} from "@weylgp/algebra";
import type { Field, Law, LinearForm } from "@weylgp/parametrize";

export type Row = readonly RationalOperator[];

/** Something that can be read at a point. */
export interface Quantity extends LinearForm {
  readonly name: string;
}

export function whole(numerator: Polynomial): RationalOperator {
  return { numerator, denominator: [] };
}

export const isZero = (row: Row) => row.every(({ numerator }) => numerator.isZero);

export const rowKey = (row: Row) => row.map(formatRational).join(", ");

/** The derivative of one output, with an order for each input. */
export function derivativeOf(law: Law, output: number, orders: readonly number[]): Quantity {
  const { ring } = law;
  const exponents = [...law.inputs.map(() => 0), ...orders];
  const operator = ring.fromTerms([{ coefficient: ring.one.terms[0].coefficient, exponents }]);
  return {
    name: operator.degree > 0 ? `${operator}*${law.outputs[output]}` : law.outputs[output],
    row: law.outputs.map((_, j) => whole(j === output ? operator : ring.zero)),
    offset: whole(ring.zero),
  };
}

function total(law: Law, row: Row, term: (operator: RationalOperator, j: number) => RationalOperator) {
  const terms = row.flatMap((operator, j) => (operator.numerator.isZero ? [] : [term(operator, j)]));
  return terms.length === 1 ? terms[0] : addRational(whole(law.ring.zero), ...terms);
}

/** row·P: an operator for each latent process. */
export function latentRow(law: Law, row: Row): RationalOperator[] {
  const { entries, columns } = law.parametrization;
  return Array.from({ length: columns }, (_, column) =>
    total(law, row, (operator, j) => composeRational(operator, whole(entries[j][column]))),
  );
}

export function applyRow(law: Law, row: Row, field: Field): RationalFunction {
  return total(law, row, (operator, j) => applyToFunction(operator, field[j]));
}

/** The rows Lₖ with L(ρ·f) = Σ ρ⁽ᵏ⁾·Lₖf for every function ρ of one input (Leibniz's rule). */
export function leibniz(row: Row, axis: number): Row[] {
  const rows: Row[] = [];
  for (let next = row; !isZero(next); ) {
    rows.push(next);
    next = next.map(({ numerator: { ring, terms }, denominator }) => {
      const index = ring.variables.length + axis;
      const lowered = terms
        .filter(({ exponents }) => exponents[index] > 0)
        .map(({ coefficient, exponents }) => ({
          coefficient: coefficient.mul(BigInt(exponents[index])).div(BigInt(rows.length)),
          exponents: exponents.with(index, exponents[index] - 1),
        }));
      return { numerator: ring.fromTerms(lowered), denominator };
    });
  }
  return rows;
}

/** The row as a sum of functions times derivatives of single outputs. */
export function splitTerms(law: Law, row: Row): { coefficient: RationalFunction; derivative: Quantity }[] {
  const dimension = law.inputs.length;
  return row.flatMap(({ numerator, denominator }, output) => {
    const groups = new Map<string, { orders: number[]; terms: Term[] }>();
    for (const { coefficient, exponents } of numerator.terms) {
      const orders = exponents.slice(dimension);
      const group = groups.get(orders.join()) ?? { orders, terms: [] };
      group.terms.push({ coefficient, exponents: exponents.map((power, k) => (k < dimension ? power : 0)) });
      groups.set(orders.join(), group);
    }
    return [...groups.values()].map(({ orders, terms }) => ({
      coefficient: { numerator: law.ring.fromTerms(terms), denominator },
      derivative: derivativeOf(law, output, orders),
    }));
  });
}
