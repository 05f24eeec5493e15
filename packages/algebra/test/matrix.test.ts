import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Matrix, weylAlgebra } from "../src/index.js";
import { elements, forAll, functions, listOf, RINGS } from "./support.js";

function expectEqual(actual, expected) {
  const spelt = (matrix) => [matrix.rows, matrix.columns, matrix.toJSON()];
  expect(spelt(actual)).toEqual(spelt(expected));
  expect(actual.equals(expected)).toBe(true);
}

describe.each(RINGS)("%s", (_, R) => {
  const entry = elements(R, { degree: 2, terms: 2 });
  const matrix = (rows, columns) => listOf(listOf(entry, columns), rows).map((all) => R.matrix(all, columns));
  /** A·B·C and B + D exist, and C acts on f. Any size may be 0. */
  const chain = listOf(fc.nat(3), 4).chain(([k, l, m, n]) =>
    fc.record({
      A: matrix(k, l),
      B: matrix(l, m),
      C: matrix(m, n),
      D: matrix(l, m),
      f: listOf(functions(R), n),
    }),
  );

  test("products are associative and distributive, and act one after the other", () => {
    forAll([chain], ({ A, B, C, D, f }) => {
      expectEqual(A.mul(B).mul(C), A.mul(B.mul(C)));
      expectEqual(A.mul(B.add(D)), A.mul(B).add(A.mul(D)));
      expectEqual(Matrix.identity(R, A.rows).mul(A).mul(Matrix.identity(R, A.columns)), A);
      expect(A.add(A.neg()).isZero).toBe(true);
      expect(B.mul(C).apply(f).map(String)).toEqual(B.apply(C.apply(f)).map(String));
    });
  });

  test("the involution reverses products", () => {
    forAll([chain], ({ A, B }) => {
      expectEqual(A.mul(B).involution(), B.involution().mul(A.involution()));
      expectEqual(A.involution().involution(), A);
    });
  });

  test("blocks, columns and text give the matrix back", () => {
    forAll([chain], ({ B, C, D }) => {
      expectEqual(B.beside(D).mul(C.above(C)), B.add(D).mul(C));
      expectEqual(B.beside(D).transpose().sliceRows(B.columns), D.transpose());
      expectEqual(B.above(D).sliceRows(0, B.rows), B);
      const columns = Array.from({ length: B.columns }, (_, j) => B.column(j));
      expectEqual(Matrix.fromColumns(R, B.rows, columns), B);
      expectEqual(R.matrix(JSON.parse(JSON.stringify(B)), B.columns), B);
    });
  });
});

const R = weylAlgebra(["x", "y", "z"]);
const gradient = R.matrix([["Dx"], ["Dy"], ["Dz"]]);
const curl = R.matrix([
  [0, "-Dz", "Dy"],
  ["Dz", 0, "-Dx"],
  ["-Dy", "Dx", 0],
]);

test("gradient, curl and divergence form a complex", () => {
  const divergence = gradient.involution().neg();
  expect([curl.mul(gradient).isZero, divergence.mul(curl).isZero, curl.isZero]).toEqual([true, true, false]);
  expect(String(divergence.mul(gradient))).toBe("[[Dx^2 + Dy^2 + Dz^2]]");
  expect(curl.apply(["-y", "x", "0"].map((f) => R.parse(f))).join()).toBe("0,0,2");
});

test("matrices differ by an entry or by their shape", () => {
  expect(curl.equals(curl.transpose())).toBe(false);
  expect(R.matrix([], 2).equals(R.matrix([], 3))).toBe(false);
});

test.each([
  [() => R.matrix([[1, 2], [3]]), "Expected 2 entries in row 2, but got 1."],
  [() => gradient.mul(curl), "Cannot multiply a 3×1 matrix by a 3×3 one."],
  [() => curl.add(gradient), "Cannot add a 3×1 matrix to a 3×3 one."],
  [() => curl.above(gradient), "Cannot put a 3×3 matrix above a 3×1 one."],
  [() => curl.beside(gradient.transpose()), "Cannot put a 1×3 matrix beside a 3×3 one."],
  [() => curl.apply([R.one]), "Expected 3 functions, but got 1."],
])("unfit shapes %# are refused", (call, message) => expect(call).toThrow(new RangeError(message)));
