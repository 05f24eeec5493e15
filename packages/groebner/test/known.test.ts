import { polynomialRing, shiftAlgebra, weylAlgebra } from "@weylgp/algebra";
import { describe, expect, test } from "vitest";
import {
  groebnerBasis,
  isGroebnerBasis,
  leftNullspace,
  lift,
  pruneGenerators,
  rightNullspace,
  sameModule,
} from "../src/index.js";
import { kernelDimension, leadingCount } from "./dimensions.js";
import { cyclic, onWalls } from "./systems.js";

const column = (ring, entries) => ring.matrix(entries.map((entry) => [entry]));

describe("known bases", () => {
  test("Cox, Little and O'Shea's example in section 2.7", () => {
    const ring = polynomialRing(["x", "y"]);
    const generators = column(ring, ["x^3 - 2*x*y", "x^2*y - 2*y^2 + x"]);
    expect(isGroebnerBasis(generators)).toBe(false);
    expect(String(groebnerBasis(generators).matrix)).toBe("[[2*y^2 - x], [x*y], [x^2]]");
  });

  test("elimination finds the cusp's equation", () => {
    const ring = polynomialRing(["t", "x", "y"]);
    const { matrix } = groebnerBasis(column(ring, ["x - t^2", "y - t^3"]), { order: { eliminate: ["t"] } });
    expect(String(matrix.entries[0][0])).toBe("x^3 - y^2");
  });

  test.each([
    [5, 20, 70],
    [6, 45, 156],
  ])("cyclic-%i has %i elements and %i roots", (count, elements, roots) => {
    const system = cyclic(count);
    const basis = groebnerBasis(system);
    expect(basis.matrix.rows).toBe(elements);
    expect(basis.contains(system)).toBe(true);
    const standard = new Map([["1", new Array(count).fill(0)]]);
    for (const exponents of standard.values()) {
      for (const next of exponents.map((e, i) => exponents.with(i, e + 1))) {
        const reducible = basis.leadingTerms.some((lead) => lead.exponents.every((e, i) => e <= next[i]));
        if (!reducible) standard.set(String(next), next);
      }
    }
    expect(standard.size).toBe(roots);
  });

  test.each([
    ["Weyl algebra", weylAlgebra(["x"]), [["x"], ["Dx"]], "[[1]]"],
    ["shift algebra", shiftAlgebra(["n"]), [["n"], ["Sn - 1"]], "[[1]]"],
    [
      "module",
      polynomialRing(["x", "y"]),
      [
        ["x", 1],
        ["y", 0],
      ],
      "[[0, y], [y, 0], [x, 1]]",
    ],
  ])("coprime leading monomials do not excuse a pair in a %s", (_, ring, rows, expected) => {
    expect(isGroebnerBasis(ring.matrix(rows))).toBe(false);
    expect(String(groebnerBasis(ring.matrix(rows)).matrix)).toBe(expected);
  });

  test("exponents and variables beyond the packed keys and masks", () => {
    const names = Array.from({ length: 40 }, (_, i) => `x${i}`);
    const ring = polynomialRing(names);
    const chain = column(ring, [...names.slice(1).map((name, i) => `x${i} - ${name}`), "x0^70 - x1"]);
    for (const order of ["lex", "degrevlex"]) {
      const { matrix } = groebnerBasis(chain, { order });
      expect(matrix.entries.map(String).sort()).toEqual(
        [...names.slice(0, -1).map((name) => `${name} - x39`), "x39^70 - x39"].sort(),
      );
    }
  });
});

describe("boundary conditions", () => {
  const noSlip = (wall) =>
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((row) => [row, wall]);

  test("a cylinder off the centre of a channel leaves the curl of the squared walls", () => {
    const walls = ["y", "y - 0.41", "(x - 0.2)^2 + (y - 0.2)^2 - 0.05^2"];
    const conditions = walls.flatMap((wall) => [
      [[1, 0], wall],
      [[0, 1], wall],
    ]);
    const { ring, matrix, modulo } = onWalls(["x", "y"], [[["Dx", "Dy"], 0], ...conditions]);
    const stream = walls.map((wall) => `(${wall})^2`).join("*");
    const expected = column(ring, [`Dy*${stream}`, `-Dx*${stream}`]);
    expect(sameModule(rightNullspace(matrix, { modulo }), expected, { side: "right" })).toBe(true);
  });

  test("a sphere in a pipe leaves at least the curls of the squared walls", () => {
    const [pipe, sphere] = ["x^2 + y^2 - 4", "x^2 + y^2 + z^2 - 1"];
    const { ring, matrix, modulo } = onWalls(
      ["x", "y", "z"],
      [[["Dx", "Dy", "Dz"], 0], ...noSlip(pipe), ...noSlip(sphere)],
    );
    const kernel = rightNullspace(matrix, { modulo });
    expect(groebnerBasis(modulo, { side: "right" }).contains(matrix.mul(kernel))).toBe(true);
    const curl = ring.matrix([
      [0, "-Dz", "Dy"],
      ["Dz", 0, "-Dx"],
      ["-Dy", "Dx", 0],
    ]);
    const flows = curl.map((entry) => ring.mul(entry, ring.parse(`(${pipe})^2*(${sphere})^2`)));
    expect(groebnerBasis(kernel, { side: "right" }).contains(flows)).toBe(true);
  });

  test("no slope on a circle has all the operators that linear algebra finds", () => {
    const { matrix, modulo } = onWalls(["x", "y"], [[["x*Dx + y*Dy"], "x^2 + y^2 - 1"]]);
    const basis = groebnerBasis(rightNullspace(matrix, { modulo }), { side: "right" });
    expect(leadingCount(basis, 6)).toBe(kernelDimension("right", matrix, modulo, 6));
  });
});

describe("matrices without rows, columns or entries", () => {
  const ring = weylAlgebra(["x"]);
  const [none, zero] = [ring.matrix([], 2), ring.matrix([[0, 0]])];

  test.each([none, zero])("%s constrains and spans nothing", (matrix) => {
    expect(
      sameModule(
        rightNullspace(matrix),
        ring.matrix([
          [1, 0],
          [0, 1],
        ]),
        { side: "right" },
      ),
    ).toBe(true);
    expect(leftNullspace(matrix).rows).toBe(matrix.rows);
    expect(groebnerBasis(matrix).matrix.equals(none)).toBe(true);
    expect(pruneGenerators(matrix).equals(none)).toBe(true);
    expect(lift(matrix, zero).columns).toBe(matrix.rows);
    expect(lift(matrix, ring.matrix([[1, 0]]))).toBeUndefined();
  });

  test("a ring without variables is linear algebra", () => {
    const numbers = polynomialRing([]).matrix([
      [2, 4],
      [3, 6],
    ]);
    expect(String(groebnerBasis(numbers).matrix)).toBe("[[1, 2]]");
    expect(String(leftNullspace(numbers))).toBe("[[3, -2]]");
  });
});
