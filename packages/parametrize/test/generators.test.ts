import { substituteAffine, weylAlgebra } from "@weylgp/algebra";
import { groebnerBasis } from "@weylgp/groebner";
import { rational, toNumber } from "@weylgp/rational";
import { expect, test } from "vitest";
import { deriveLaw } from "../src/index.js";
import { described, example, flow, scalar } from "./support.js";

/**
 * The quadratic form Σ weight·⟨column, probe⟩², which fixes the prior. The probe gives each term of each output an
 * arbitrary value; `swap` exchanges two inputs and the outputs that go with them.
 */
function form({ ring, outputs, parametrization, weights }, swap = {}) {
  const other = (name) => name.replace(/[a-z]$/, (letter) => swap[letter] ?? letter);
  const probe = (output, exponents) =>
    Math.sin(
      ring.generators.reduce(
        (sum, name, i) => sum + exponents[i] * Math.sqrt(ring.generators.indexOf(other(name)) + 1.5),
        7 * outputs.indexOf(other(output)),
      ),
    );
  return weights.reduce((sum, weight, j) => {
    const terms = outputs.flatMap((name, i) =>
      parametrization.entries[i][j].terms.map(
        (term) => toNumber(term.coefficient) * probe(name, term.exponents),
      ),
    );
    return sum + toNumber(weight) * terms.reduce((a, b) => a + b) ** 2;
  }, 0);
}

const XY = { x: "y", y: "x", u: "v", v: "u" };

test.each([
  ["a ball", example("boundaries/ball-slip"), { x: "z", z: "x", u: "w", w: "u" }],
  ["a pipe", example("boundaries/pipe-no-slip"), XY],
  ["a torus", example("boundaries/torus-slip"), XY],
  ["a square", example("boundaries/neumann-square"), XY],
  ["a triangle, whose multipliers are rounded", scalar([["x*y*(x + y - 1.3) = 0", "Dn*f = 0"]]), XY],
])("the prior in %s is as symmetric as the problem", (_, problem, swap) => {
  const law = deriveLaw(problem);
  expect(form(law, swap) / form(law)).toBeCloseTo(1, 11);
});

test("that measure notices a problem without the symmetry", () => {
  const law = deriveLaw(example("boundaries/pipe-no-slip"));
  expect(form(law, { x: "z", z: "x", u: "w", w: "u" }) / form(law)).not.toBeCloseTo(1, 2);
});

test("the order of inputs, outputs and walls changes nothing", () => {
  const problem = example("hard/sphere-in-pipe");
  const reversed = {
    ...problem,
    inputs: ["z", "y", "x"],
    outputs: ["w", "v", "u"],
    boundaries: problem.boundaries.toReversed(),
  };
  const [a, b] = [problem, reversed].map((one) => deriveLaw(one));
  expect(b.parametrization.equals(a.parametrization)).toBe(true);
  expect([b.weights, JSON.stringify(b.modes.map(({ field }) => field))]).toEqual([
    a.weights,
    JSON.stringify(a.modes.map(({ field }) => field)),
  ]);
});

test("divergence-free in space gives the curl, with weights 1", () => {
  const { parametrization, weights } = described({
    inputs: ["x", "y", "z"],
    outputs: ["u", "v", "w"],
    equations: "Dx*u + Dy*v + Dz*w",
  });
  const R = weylAlgebra(["x", "y", "z"]);
  const curl = R.matrix([
    [0, "-Dz", "Dy"],
    ["Dz", 0, "-Dx"],
    ["-Dy", "Dx", 0],
  ]);
  const P = R.matrix(parametrization);
  expect(weights).toEqual([1, 1, 1]);
  expect(P.mul(P.involution()).equals(curl.mul(curl.involution()))).toBe(true);
});

test("a lone column has coprime integer coefficients and weight 1", () => {
  expect(described(scalar([["0.5*x = 1/3", "f/7 = 0"]]))).toMatchObject({
    parametrization: [["3*x - 2"]],
    weights: [1],
  });
});

test("the prior moves with its walls", () => {
  const disc = (x, y) => deriveLaw(scalar([[`(x - ${x})^2 + (y - ${y})^2 = 1`, "Dn*f = 0"]]));
  const [home, away] = [disc(0, 0), disc(500000.25, 4000000)];
  const back = away.parametrization.map((entry) =>
    substituteAffine(
      entry,
      [500000.25, 4000000].map((x) => rational(x)),
      [rational(1), rational(1)],
    ),
  );
  expect(form({ ...away, parametrization: back }) / form(home)).toBeCloseTo(1, 12);
});

test.each([
  ["two walls", example("hard/sphere-in-pipe")],
  ["one wall", example("boundaries/torus-slip")],
])("past its budget, a problem with %s gets a certified part and says so", (_, problem) => {
  const full = deriveLaw(problem).parametrization;
  const { parametrization, completeness, notes } = deriveLaw({ ...problem, budget: { terms: 150 } });
  expect(completeness.status).toBe("unknown");
  expect(notes.join()).toContain("exact but may be incomplete");
  expect(parametrization.isZero).toBe(false);
  expect(groebnerBasis(full, { side: "right" }).contains(parametrization)).toBe(true);
});

test("an abort ends a derivation with its reason", () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "choosing generators" && controller.abort(new Error("enough"));
  expect(() => deriveLaw(flow([["x = 0", "slip"]]), { signal: controller.signal, onProgress })).toThrow(
    "enough",
  );
});
