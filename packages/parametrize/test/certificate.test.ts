import { addRational, applyToFunction } from "@weylgp/algebra";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deriveLaw, describeLaw, formatDerivation, restoreLaw, saveLaw } from "../src/index.js";
import { at, derivativeAt, example, failure, flow, scalar } from "./support.js";

const wall = [["y = 0", ["u = 1", "v = 0"]]];
const meeting = [[["x^2 = y", "x*y = 1"], "f = 0"]];

test.each([
  [flow(wall, { mean: { u: "1 + x*y" } }), ["mean"], '"Dx*u + Dy*v = 0": it leaves y'],
  [flow(wall, { mean: { u: 3 } }), ["mean"], '"u = 1 where y = 0": it leaves 2'],
  [scalar([["x = 0", "x*f = 0"]], { mean: { f: "1/(x*y + x)" } }), ["mean"], "zero on the wall"],
  [flow(wall, { modes: [{ u: "y" }, { u: 1 }] }), ["modes", 1], "Mode 2 breaks"],
  [flow(wall, { parametrization: [["Dy*y"], ["-Dx*y"]] }), ["parametrization"], '"u = 1 where y = 0"'],
  [scalar(meeting, { parametrization: [["y^2 - x", "y - x"]] }), ["parametrization"], "Column 2"],
])("what breaks a constraint is rejected (%#)", (problem, path, words) => {
  expect(failure(problem)).toMatchObject({
    code: "breaks-constraint",
    path,
    message: expect.stringContaining(words),
  });
});

test("samples obey random conditions at points of random walls", () => {
  const small = fc.integer({ min: -3, max: 3 });
  const nonzero = small.filter((value) => value !== 0);
  const property = fc.property(
    fc.tuple(small, small, nonzero, small, small, small),
    ([cx, cy, a, b, c, d]) => {
      const law = deriveLaw(
        flow([[`(x - ${cx})^2 + (y - ${cy})^2 = 25`, `${a}*u + ${b}*v + ${c}*Dy*u = ${d}*(y - ${cy})`]]),
      );
      const latent = (j) => ({ numerator: law.ring.parse(`(x + ${j})^3*y + y^2 - x`), denominator: [] });
      const [u, v] = law.parametrization.entries.map((row, i) =>
        addRational(
          law.mean[i],
          ...row.map((entry, j) => applyToFunction(entry, latent(j))),
          ...law.modes.map(({ field }) => field[i]),
        ),
      );
      expect(derivativeAt("Dx", u, [0.3, 0.7]) + derivativeAt("Dy", v, [0.3, 0.7])).toBe(0);
      for (const [dx, dy] of [
        [3, 4],
        [-5, 0],
        [4, -3],
      ]) {
        const point = [cx + dx, cy + dy];
        const terms = [a * at(u, point), b * at(v, point), c * derivativeAt("Dy", u, point), -d * dy];
        expect(Math.abs(terms.reduce((sum, term) => sum + term))).toBeLessThanOrEqual(
          1e-14 * Math.hypot(...terms),
        );
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6 });
});

const stored = (problem) => JSON.parse(JSON.stringify(saveLaw(deriveLaw(problem))));

test.each([
  "conditions/inlet",
  "conditions/polar",
  "conditions/collocation",
  "systems/heat",
  "boundaries/ball-slip",
])("%s is the same after saving", (name) => {
  const problem = example(name);
  const restored = restoreLaw(problem, stored(problem));
  expect(describeLaw(restored)).toEqual(describeLaw(deriveLaw(problem)));
  expect(saveLaw(restored)).toEqual(stored(problem));
});

test.each([
  ["an operator", (saved) => ({ ...saved, parametrization: [["Dy"], ["-Dx"]] })],
  ["the mean", (saved) => ({ ...saved, mean: saved.mean.toReversed() })],
  ["a mode", (saved) => ({ ...saved, modes: [{ ...saved.modes[0], field: saved.mean }] })],
  ["a constant", (saved) => ({ ...saved, constants: [["1", "0"]] })],
  ["a weight", (saved) => ({ ...saved, weights: ["-1"] })],
  ["a missing part", (saved) => ({ ...saved, modes: undefined })],
  ["everything", () => null],
])("damage to %s is noticed on restoring", (_, damage) => {
  const problem = example("conditions/moving-wall");
  expect(() => restoreLaw(problem, damage(stored(problem)))).toThrow(
    expect.objectContaining({ code: "damaged-model" }),
  );
});

test("the text for a terminal follows the problem's order", () => {
  const text = formatDerivation(
    describeLaw(deriveLaw(flow([["y^2 = y", "v = 0"]], { inputs: ["y", "x"], outputs: ["v", "u"] }))),
  );
  expect(text).toContain("Exact constraints:\n  Dy*v + Dx*u = 0\n  v = 0 where y^2 - y = 0");
  expect(text).toContain("Mode 1 (polynomial):\n  v = 0\n  u = 1");
  expect(text).toMatch(/Completeness: complete up to degree \d+\..*\nCertificate: holds/);
});
