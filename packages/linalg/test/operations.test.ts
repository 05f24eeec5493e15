import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { reference } from "../src/dense/reference.js";
import { viewOf } from "../src/dense/view.js";
import {
  cholesky,
  invertFromCholesky,
  invertTriangular,
  Matrix,
  multiply,
  multiplyVector,
  rankUpdate,
  scoped,
  solveColumns,
  solveRows,
  solveVector,
} from "../src/index.js";
import { overlap, rowSquares } from "../src/internal.js";
import { engine } from "../src/runtime/engine.js";
import { distance, dominant, framed, random, size } from "./support.js";

const flag = fc.boolean();
const alphas = fc.constantFrom(1, -1, 0.3);
const betas = fc.constantFrom(0, 1, -2.5);

/** Checks a law on seeded arguments and on `examples`, which reach past one packed panel. */
function forAll(arbitraries, law, examples = []) {
  fc.assert(
    fc.property(...arbitraries, (...values) => scoped(() => law(...values))),
    { seed: 1, numRuns: 60, examples },
  );
}

/** Runs ours and the reference on equal blocks, then compares these and their surroundings. */
function expectSame(rows, columns, prepare, ours, theirs) {
  const [actual, expected] = [framed(rows, columns, 9), framed(rows, columns, 9)];
  prepare?.(actual.block);
  prepare?.(expected.block);
  expect(ours(actual.block)).toBe(theirs(expected.block));
  expect(distance(actual.block, expected.block)).toBeLessThan(1e-13);
  actual.block.copyFrom(expected.block);
  expect(distance(actual.frame, expected.frame)).toBe(0);
}

function operand(rows, columns, transpose, seed) {
  return (transpose ? framed(columns, rows, seed) : framed(rows, columns, seed)).block;
}

describe("WebAssembly agrees with the reference", () => {
  test("it is in use", () => expect(engine()).not.toBeNull());

  test("products", () => {
    const law = (m, n, k, transposeA, transposeB, alpha, beta, lower) => {
      const columns = lower ? m : n;
      const [a, b] = [operand(m, k, transposeA, 1), operand(k, columns, transposeB, 2)];
      const poison = (c) => {
        for (let i = 0; i < m; i++) c.row(i).fill(Number.NaN);
      };
      expectSame(
        m,
        columns,
        beta === 0 ? poison : undefined,
        (c) => multiply(c, a, b, { transposeA, transposeB, alpha, beta, lower }),
        (c) =>
          reference.multiply({
            c: viewOf(c),
            a: viewOf(a, transposeA),
            b: viewOf(b, transposeB),
            alpha,
            beta,
            lower,
          }),
      );
    };
    forAll([size, size, size, flag, flag, alphas, betas, flag], law, [
      [2051, 5, 515, false, false, 1, -2.5, false],
      [5, 4099, 259, true, true, -1, 0, false],
      [7, 9, 0, false, false, 1, -2.5, false],
    ]);
  });

  test("symmetric updates", () => {
    const law = (n, k, transpose, alpha, beta) => {
      const a = operand(n, k, transpose, 1);
      const factors = { a: viewOf(a, transpose), b: viewOf(a, !transpose) };
      expectSame(
        n,
        n,
        undefined,
        (c) => rankUpdate(c, a, { transpose, alpha, beta }),
        (c) => reference.multiply({ c: viewOf(c), ...factors, alpha, beta, lower: true }),
      );
    };
    forAll([size, size, flag, alphas, betas], law, [[2055, 3, false, -1, 1]]);
  });

  test.each([
    ["Cholesky factors", cholesky, reference.cholesky],
    ["triangular inverses", invertTriangular, reference.invert],
    ["inverses from a factor", invertFromCholesky, reference.invertProduct],
  ])("%s", (_, ours, theirs) => {
    forAll([size], (n) => expectSame(n, n, dominant, ours, (a) => theirs(viewOf(a))), [[512], [771]]);
  });

  test("triangular solves", () => {
    const law = (n, count, byRows, transpose) => {
      const l = dominant(framed(n, n, 1).block);
      expectSame(
        byRows ? count : n,
        byRows ? n : count,
        undefined,
        (b) => (byRows ? solveRows : solveColumns)(l, b, { transpose }),
        (b) => reference.solve(viewOf(l), viewOf(b, byRows), transpose),
      );
    };
    forAll([size, size, flag, flag], law, [
      [2311, 3, true, false],
      [2311, 2, false, true],
      [9, 2053, true, true],
      [259, 2050, false, false],
    ]);
  });

  test("squared lengths of rows, to the last bit", () => {
    forAll([size, size], (m, n) => {
      const { block } = framed(m, n, 1);
      const expected = Array.from({ length: m }, (_, i) => block.row(i).reduce((sum, x) => sum + x * x, 0));
      expect([...rowSquares(block)]).toEqual(expected);
      expect([...reference.rowSquares(viewOf(block))]).toEqual(expected);
    });
  });

  test("products and solves with a vector", () => {
    forAll([size, size, flag], (m, n, transpose) => {
      const x = random(1, n, 3).row(0);
      for (const [ours, theirs, a] of [
        [multiplyVector, reference.multiplyVector, operand(m, n, transpose, 1)],
        [solveVector, reference.solveVector, dominant(framed(n, n, 2).block)],
      ]) {
        const actual = ours(a, x, { transpose });
        const expected = theirs(viewOf(a), x, transpose);
        expect(actual).toHaveLength(expected.length);
        expect(actual.buffer).toBeInstanceOf(ArrayBuffer);
        expect(distance(Matrix.from([actual]), Matrix.from([expected]))).toBeLessThan(1e-13);
      }
    });
  });
});

function filled(n, entry) {
  return Matrix.from(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j))));
}

describe("known answers", () => {
  test("Brownian motion's covariance has a factor of ones and a tridiagonal inverse", () => {
    const n = 601;
    const lower = (entry) => filled(n, (i, j) => (j <= i ? entry(i, j) : 0));
    const a = lower((_, j) => j + 1);
    expect(cholesky(a)).toBe(-1);
    expect(
      distance(
        a,
        lower(() => 1),
      ),
    ).toBe(0);
    invertFromCholesky(a);
    const diagonal = (i) => (i === n - 1 ? 1 : 2);
    expect(
      distance(
        a,
        lower((i, j) => (i === j ? diagonal(i) : -(i === j + 1))),
      ),
    ).toBe(0);
  });

  test("a nearly singular kernel matrix is reproduced to rounding error", () => {
    const n = 531;
    const a = filled(n, (i, j) => (j > i ? 0 : Math.exp(-(((i - j) / 100) ** 2)) + (i === j ? 1e-11 : 0)));
    const l = Matrix.zeros(n, n).copyFrom(a);
    expect(cholesky(l)).toBe(-1);
    const product = Matrix.zeros(n, n);
    rankUpdate(product, l);
    expect(distance(product, a)).toBeLessThan(1e-14);
  });

  test("the first bad pivot is reported, and the factor before it stands", () => {
    const bad = fc.constantFrom(-1, 0, Number.NaN, Number.POSITIVE_INFINITY);
    const law = (pivot, after, value) => {
      const n = pivot + 1 + after;
      const [a, expected] = [dominant(random(n, n, 1)), dominant(random(n, n, 1))];
      a.set(pivot, pivot, value);
      expected.set(pivot, pivot, value);
      expect([cholesky(a), reference.cholesky(viewOf(expected))]).toEqual([pivot, pivot]);
      expect(distance(a, expected.block(0, 0, pivot, pivot))).toBeLessThan(1e-13);
    };
    forAll([size, size, bad], law);
  });
});

describe("wrong arguments", () => {
  const zeros = Matrix.zeros;
  const shared = zeros(6, 6);

  test.each([
    [() => multiply(zeros(2, 2), zeros(2, 3), zeros(2, 2)), "The right factor must be 3×2, but is 2×2."],
    [() => multiply(zeros(2, 3), zeros(2, 3), zeros(3, 2)), "The product must be 2×2, but is 2×3."],
    [() => multiply(zeros(2, 3), zeros(2, 1), zeros(1, 3), { lower: true }), "must be square"],
    [() => cholesky(zeros(2, 3)), "must be square, but is 2×3"],
    [() => solveRows(zeros(2, 2), zeros(2, 3)), "must be 2×2, but is 2×3"],
    [() => solveColumns(zeros(2, 2), zeros(3, 2)), "must be 2×2, but is 3×2"],
    [() => multiplyVector(zeros(2, 3), [1, 2]), "must have length 3"],
    [() => solveVector(zeros(2, 2), [1]), "must have length 2"],
    [() => rankUpdate(shared.block(2, 2, 3, 3), shared.block(0, 0, 3, 3)), "overlaps"],
    [() => solveRows(shared, shared), "overlaps"],
    [() => cholesky(scoped(() => zeros(2, 2))), "after it was freed"],
  ])("case %# is refused", (call, message) => expect(call).toThrow(message));
});

describe("work that overlaps a long operation", () => {
  const product = (n, seed) => {
    const c = Matrix.zeros(n, n);
    multiply(c, random(n, n, seed), random(n, n, seed + 1));
    return c;
  };

  test.each([3, 400])("runs once beside a product of size %i, and may compute too", (n) => {
    scoped(() => {
      const [outer, inner] = [[], []];
      overlap(
        () => outer.push(product(n, 1), product(n, 1)),
        () => inner.push(product(50, 3)),
      );
      expect(inner).toHaveLength(1);
      expect(distance(inner[0], product(50, 3))).toBeLessThan(1e-13);
      expect(distance(outer[0], product(n, 1))).toBe(0);
    });
  });

  test("may throw, and leaves nothing in the queue", () => {
    scoped(() => {
      const before = product(400, 1);
      const fail = () => {
        throw new Error("stopped");
      };
      expect(() => overlap(() => product(400, 5), fail)).toThrow("stopped");
      expect(distance(product(400, 1), before)).toBe(0);
    });
  });
});
