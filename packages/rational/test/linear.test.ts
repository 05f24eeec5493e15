import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { likelyPivots, nullspace, rational, rowReduce, solveLinear } from "../src/index.js";
import { primes } from "../src/modular.js";

fc.configureGlobal({ seed: 1, numRuns: 300 });

const ZERO = rational(0);
const supply = primes();
/** The primes that are tried first, so that their multiples make them unlucky. */
const [P, Q, R] = [0, 1, 2].map(() => BigInt(supply.next().value));

const sparse = (matrix) => matrix.map((row) => new Map([...row.entries()].reverse()));
const dense = (row, width) => Array.from({ length: width }, (_, column) => row.get(column) ?? ZERO);
const dot = (a, b) => a.reduce((sum, value, k) => sum.add(value.mul(b[k])), ZERO);
const exact = (rows) => rows.map((row) => row.map((value) => rational(value)));
const pivotOf = (row) => row.findIndex(({ n }) => n !== 0n);

/** Gauss-Jordan elimination on fractions, as in a first course. */
function naiveEchelon(matrix, width) {
  let [done, rest] = [[], matrix];
  for (let column = 0; column < width; column++) {
    const found = rest.find((row) => row[column].n !== 0n);
    if (!found) continue;
    const pivot = found.map((value) => value.div(found[column]));
    const clear = (row) => row.map((value, k) => value.sub(row[column].mul(pivot[k])));
    [done, rest] = [[...done.map(clear), pivot], rest.map(clear)];
  }
  return done;
}

const small = fc.tuple(fc.bigInt(-9n, 9n), fc.bigInt(1n, 6n));
const large = fc.tuple(fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.bigInt(1n, 10n ** 12n));
const unlucky = fc.tuple(fc.constantFrom(1n, P, -Q, P * Q, P + 1n, P * Q * R), fc.constantFrom(1n, P, R));

/** Matrices with zeros and with rows that depend on the others. */
function systems(...kinds) {
  const entry = fc.oneof(fc.constant(ZERO), ...kinds.map((kind) => kind.map(([n, d]) => rational(n, d))));
  const rows = (length) =>
    fc.array(fc.array(entry, { minLength: length, maxLength: length }), { maxLength: 5 });
  return fc.integer({ min: 0, max: 7 }).chain((width) =>
    rows(width).chain((free) =>
      rows(free.length).map((mixtures) => {
        const columns = Array.from({ length: width }, (_, j) => free.map((row) => row[j]));
        return { width, matrix: [...mixtures.map((m) => columns.map((column) => dot(m, column))), ...free] };
      }),
    ),
  );
}

describe.each([
  ["small entries", systems(small)],
  ["large entries", systems(small, large)],
  ["unlucky primes", systems(small, unlucky)],
])("%s", (_, system) => {
  test("rowReduce is naive elimination, with the pivot first and no zero stored", () => {
    fc.assert(
      fc.property(system, ({ matrix, width }) => {
        const [actual, expected] = [rowReduce(sparse(matrix)), naiveEchelon(matrix, width)];
        expect(actual.map((row) => dense(row, width))).toEqual(expected);
        expect(actual.map((row) => [...row.keys()][0])).toEqual(expected.map(pivotOf));
        expect(actual.flatMap((row) => [...row.values()])).not.toContainEqual(ZERO);
      }),
    );
  });

  test("the nullspace is annihilated, complete and in order", () => {
    fc.assert(
      fc.property(system, ({ matrix, width }) => {
        const basis = nullspace(sparse(matrix), width).map((vector) => dense(vector, width));
        for (const vector of basis) for (const row of matrix) expect(dot(row, vector)).toEqual(ZERO);
        const pivots = naiveEchelon(matrix, width).map(pivotOf);
        const free = [...Array(width).keys()].filter((column) => !pivots.includes(column));
        expect(basis.map((vector) => vector.findLastIndex(({ n }) => n !== 0n))).toEqual(free);
      }),
    );
  });

  test("solveLinear finds a solution exactly when there is one, with its free entries zero", () => {
    fc.assert(
      fc.property(system, ({ matrix, width }) => {
        fc.pre(width > 0);
        const [left, rhs] = [matrix.map((row) => row.slice(0, -1)), matrix.map((row) => row.at(-1))];
        const pivots = naiveEchelon(matrix, width).map(pivotOf);
        const solution = solveLinear(sparse(left), rhs);
        expect(solution === undefined).toBe(pivots.includes(width - 1));
        if (solution === undefined) return;
        expect(left.map((row) => dot(row, dense(solution, width - 1)))).toEqual(rhs);
        expect(pivots).toEqual(expect.arrayContaining([...solution.keys()]));
      }),
    );
  });

  test("likelyPivots never counts above the rank", () => {
    fc.assert(
      fc.property(system, ({ matrix, width }) => {
        expect(likelyPivots(sparse(matrix)).length).toBeLessThanOrEqual(naiveEchelon(matrix, width).length);
      }),
    );
  });
});

test("likelyPivots is right unless its prime divides a minor", () => {
  fc.assert(
    fc.property(systems(small), ({ matrix, width }) => {
      expect(likelyPivots(sparse(matrix))).toEqual(naiveEchelon(matrix, width).map(pivotOf));
    }),
  );
  const rows = sparse(
    exact([
      [1, 1],
      [1, P + 1n],
    ]),
  );
  expect([likelyPivots(rows).length, rowReduce(rows).length]).toEqual([1, 2]);
});

const hilbert = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => rational(1n, BigInt(i + j + 1))));

test("the entries of an inverse Hilbert matrix add up to n²", () => {
  const ones = Array(40).fill(rational(1));
  expect(dot(dense(solveLinear(sparse(hilbert(40)), ones), 40), ones)).toEqual(rational(1600));
});

test("a long sparse system: second differences vanish on the straight lines only", () => {
  const width = 2000;
  const rows = Array.from(
    { length: width - 2 },
    (_, i) => new Map([1, -2, 1].map((value, k) => [i + k, rational(value)])),
  );
  const line = (at) => Array.from({ length: width }, (_, k) => rational(at(k)));
  expect(nullspace(rows, width).map((vector) => dense(vector, width))).toEqual([
    line((k) => width - 1 - k),
    line((k) => k - width + 2),
  ]);
});

test.each([
  ["rowReduce", rowReduce],
  ["likelyPivots", likelyPivots],
  ["nullspace", (rows, options) => nullspace(rows, 6, options)],
  ["solveLinear", (rows, options) => solveLinear(rows, Array(rows.length).fill(ZERO), options)],
])("%s stops at a checkpoint that throws, and refuses a key that is no column", (_, run) => {
  let calls = 0;
  const checkpoint = () => {
    if (++calls === 3) throw new Error("enough");
  };
  expect(() => run(sparse(hilbert(6)), { checkpoint })).toThrow("enough");
  for (const column of [-1, 0.5, NaN]) {
    expect(() => run([new Map([[column, rational(1)]])], {})).toThrow(`but got ${column}.`);
  }
});

test("solveLinear wants one right-hand side for each row", () => {
  expect(() => solveLinear(sparse(hilbert(2)), [ZERO])).toThrow("Expected 2 right-hand sides");
});
