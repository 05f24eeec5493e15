import type { ModuleTerm, Ring, Term } from "@weylgp/algebra";
import type { Rational, SparseRow } from "@weylgp/rational";
import { type Column, total } from "../polynomials.js";

/** Numbers the terms of columns as they are first seen, so that columns become sparse vectors. */
export class TermIndex {
  readonly terms: ModuleTerm[] = [];
  readonly #indices = new Map<string, number>();

  indexOf(position: number, exponents: readonly number[]): number {
    const key = `${position}:${exponents}`;
    let index = this.#indices.get(key);
    if (index === undefined) {
      index = this.terms.push({ position, exponents }) - 1;
      this.#indices.set(key, index);
    }
    return index;
  }

  /** An index of all terms of the columns, the highest degree first. */
  static descending(columns: readonly Column[]): TermIndex {
    const seen = new TermIndex();
    for (const column of columns) seen.vector(column);
    const degrees = seen.terms.map(({ exponents }) => total(exponents));
    const sorted = new TermIndex();
    for (const i of [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a])) {
      sorted.indexOf(seen.terms[i].position, seen.terms[i].exponents);
    }
    return sorted;
  }

  vector(column: Column): SparseRow {
    const vector = new Map<number, Rational>();
    column.forEach(({ terms }, position) => {
      for (const { coefficient, exponents } of terms)
        vector.set(this.indexOf(position, exponents), coefficient);
    });
    return vector;
  }

  column(ring: Ring, length: number, vector: Iterable<readonly [number, Rational]>): Column {
    const entries = Array.from({ length }, (): Term[] => []);
    for (const [index, coefficient] of vector) {
      const { position, exponents } = this.terms[index];
      entries[position].push({ coefficient, exponents });
    }
    return entries.map((terms) => ring.fromTerms(terms));
  }

  /** The linear system for a vanishing combination of the columns: a row for each term. */
  equations(columns: readonly Column[]): SparseRow[] {
    const vectors = columns.map((column) => this.vector(column));
    const rows = this.terms.map(() => new Map<number, Rational>());
    vectors.forEach((vector, j) => {
      for (const [index, value] of vector) rows[index].set(j, value);
    });
    return rows;
  }
}
