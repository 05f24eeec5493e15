/**
 * Exact geometry of columns. The terms x^a·D^b of each entry are orthogonal with squared norm a!·b! (Fischer's inner
 * product), which rotations, reflections and permutations of the inputs and outputs keep. So whatever is defined
 * through it alone favours no direction.
 */
import { clearDenominators, gcd, type Rational, rational, rowReduce, type SparseRow } from "@weylgp/rational";
import { type Column, ZERO } from "../polynomials.js";
import type { Stage } from "../work.js";
import { TermIndex } from "./term-index.js";

type IntegerVector = ReadonlyMap<number, bigint>;

function termNorm(exponents: readonly number[]): bigint {
  let norm = 1n;
  for (const exponent of exponents) for (let k = 2; k <= exponent; k++) norm *= BigInt(k);
  return norm;
}

function integers(vector: SparseRow): { values: IntegerVector; denominator: bigint } {
  const { numerators, denominator } = clearDenominators([...vector.values()]);
  return { values: new Map([...vector.keys()].map((index, k) => [index, numerators[k]])), denominator };
}

/** scale·vector − Σ factor·other. */
function subtract(
  scale: bigint,
  vector: IntegerVector,
  others: readonly (readonly [bigint, IntegerVector])[],
): IntegerVector {
  const result = new Map([...vector].map(([index, value]) => [index, scale * value]));
  for (const [factor, other] of others) {
    for (const [index, value] of other) result.set(index, (result.get(index) ?? 0n) - factor * value);
  }
  return result;
}

export function squaredNorm(column: Column): Rational {
  const terms = column.flatMap((entry) => entry.terms);
  const { numerators, denominator } = clearDenominators(terms.map(({ coefficient }) => coefficient));
  const sum = terms.reduce((sum, { exponents }, k) => sum + numerators[k] ** 2n * termNorm(exponents), 0n);
  return rational(sum, denominator ** 2n);
}

/**
 * The normal equations, with a column for each vector. Only spanning vectors that a chain of shared terms ties to a
 * target get a row: in a symmetric problem most are orthogonal to all of them.
 */
function normalEquations(
  vectors: readonly IntegerVector[],
  spanning: number,
  norms: readonly bigint[],
  stage?: Stage,
): SparseRow[] {
  const holders = norms.map((): [number, bigint][] => []);
  vectors.forEach((vector, j) => {
    for (const [index, value] of vector) holders[index].push([j, value * norms[index]]);
  });
  const rows: SparseRow[] = [];
  const reached = new Set([...vectors.keys()].slice(spanning));
  for (const i of reached) {
    stage?.checkpoint();
    const products = new Array<bigint>(vectors.length).fill(0n);
    for (const [index, value] of vectors[i])
      for (const [j, weighted] of holders[index]) products[j] += value * weighted;
    const row = new Map(
      products.flatMap((value, j) => (value === 0n ? [] : [[j, rational(value)] as const])),
    );
    for (const j of row.keys()) reached.add(j);
    if (i < spanning) rows.push(row);
  }
  return rows;
}

/** What is left of each column after its orthogonal projection on the span of `others` is taken away. */
export function projectOff(columns: readonly Column[], others: readonly Column[], stage?: Stage): Column[] {
  const index = new TermIndex();
  const all = [...others, ...columns].map((column) => integers(index.vector(column)));
  const vectors = all.map(({ values }) => values);
  const norms = index.terms.map(({ exponents }) => termNorm(exponents));
  const solved = rowReduce(normalEquations(vectors, others.length, norms, stage), stage);
  return columns.map((column, k) => {
    if (column.length === 0) return column;
    const target = others.length + k;
    const { numerators, denominator } = clearDenominators(solved.map((row) => row.get(target) ?? ZERO));
    const parts = solved.flatMap(([[pivot]], i) =>
      numerators[i] === 0n ? [] : [[numerators[i], vectors[pivot]] as const],
    );
    const rest = [...subtract(denominator, vectors[target], parts)];
    stage?.checkpoint();
    const below = denominator * all[target].denominator;
    return index.column(
      column[0].ring,
      column.length,
      rest.map(([i, value]) => [i, rational(value, below)]),
    );
  });
}

/** An orthogonal basis of the span of the columns, with coprime integer coefficients. */
export function orthogonalBasis(columns: readonly Column[], stage?: Stage): Column[] {
  const index = TermIndex.descending(columns);
  const norms = index.terms.map(({ exponents }) => termNorm(exponents));
  const dot = (a: IntegerVector, b: IntegerVector) =>
    [...a].reduce((sum, [i, value]) => sum + value * (b.get(i) ?? 0n) * norms[i], 0n);
  const basis: { vector: IntegerVector; square: bigint }[] = [];
  for (const row of rowReduce(
    columns.map((column) => index.vector(column)),
    stage,
  )) {
    stage?.checkpoint();
    const start = integers(row).values;
    const { numerators, denominator } = clearDenominators(
      basis.map(({ vector, square }) => rational(dot(start, vector), square)),
    );
    const rest = [
      ...subtract(
        denominator,
        start,
        basis.flatMap(({ vector }, i) => (numerators[i] === 0n ? [] : [[numerators[i], vector] as const])),
      ),
    ];
    const content = rest.reduce((common, [, value]) => gcd(value, common), 0n);
    const vector = new Map(rest.map(([i, value]) => [i, value / content]));
    basis.push({ vector, square: dot(vector, vector) });
  }
  return basis.map(({ vector }) =>
    index.column(
      columns[0][0].ring,
      columns[0].length,
      [...vector].map(([i, value]) => [i, rational(value)]),
    ),
  );
}
