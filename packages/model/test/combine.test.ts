import { describe, expect, test } from "vitest";
import { changePoint, sumOfPriors } from "../src/index.js";
import {
  codes,
  expectError,
  fit,
  line,
  observe,
  partial,
  plane,
  prior,
  relativeError,
  scatter,
} from "./support.js";

const smooth = (problem, lengthscale, variance = 1) =>
  prior({ ...problem, kernel: { lengthscale, variance }, noise: 0.01 });
const gauss = (a, b, lengthscale) => Math.exp(-((a - b) ** 2) / (2 * lengthscale ** 2));
const rising = (x, at, width) => 1 / (1 + Math.exp(-(x - at) / width));

/** Whether each constraint is claimed, after checking the claim by measurement. */
function claims(model, rows) {
  return model
    .condition(rows)
    .residuals()
    .map(({ exact, relative }) => {
      expect(relative < 1e-12).toBe(exact);
      return exact;
    });
}

describe("a sum of priors", () => {
  test("adds means and covariances", () => {
    const derived = { g: "f + 10" };
    const sum = sumOfPriors(
      smooth({ ...line, derived, mean: { f: "x" } }, 1, 2),
      smooth({ ...line, mean: { f: 3 } }, 0.2),
    );
    expect(sum.predict([{ x: 2 }])[0]).toMatchObject({ f: 5, g: 15 });
    expect(sum.covariance([{ x: 0 }, { x: 0.3 }])[0][2]).toBeCloseTo(
      2 * gauss(0, 0.3, 1) + gauss(0, 0.3, 0.2),
      14,
    );
  });

  test("learns each part's scales", () => {
    const field = ({ x }) => ({ f: 5 * Math.sin(x / 2) + 0.3 * Math.sin(9 * x) * Math.cos(x) });
    const model = sumOfPriors(prior(line), prior(line)).condition(
      observe(field, scatter({ x: [0, 15] }, 150, 1), 0.005),
    );
    const lengths = [1, 2].map((part) => model.hyperparameters[`part${part}.lengthscale.x`]);
    expect(Math.max(...lengths) / Math.min(...lengths)).toBeGreaterThan(5);
    expect(relativeError(model, field, scatter({ x: [0, 15] }, 100, 2))).toBeLessThan(0.02);
  });

  test("keeps the constraints that all parts share, unless right-hand sides add up", () => {
    const lid = (holds) => smooth({ ...plane, boundaries: { where: "y = 1", holds } }, 1);
    const rows = [{ x: 0, y: 0.5, u: 1, v: 1 }];
    expect(claims(sumOfPriors(lid("u = 1"), lid("2*u = 0")), rows)).toEqual([true, true, false]);
    expect(claims(sumOfPriors(lid("u = 1"), lid("u = 1")), rows)).toEqual([true, false]);
    expect(claims(sumOfPriors(lid("v = 0"), smooth(plane, 2)), rows)).toEqual([true, false]);
    expect(codes(sumOfPriors(lid("v = 0"), lid("v = 0")))).toEqual([]);
  });
});

describe("a change point", () => {
  const derived = { slope: "Dx*f", bend: "Dx^2*f" };
  const transition = { input: "x", at: 1, width: 0.3 };
  const joined = changePoint(
    smooth({ ...line, derived, mean: { f: "x" } }, 1, 2),
    smooth(line, 0.4),
    transition,
  );

  test("has the covariance of Example 2.3", () => {
    const [a, b] = [0.8, 1.3].map((x) => rising(x, 1, 0.3));
    const expected = (1 - a) * (1 - b) * 2 * gauss(0.8, 1.3, 1) + a * b * gauss(0.8, 1.3, 0.4);
    expect(joined.covariance([{ x: 0.8 }, { x: 1.3 }], { quantities: ["f"] })[0][1]).toBeCloseTo(
      expected,
      14,
    );
    expect(joined.predict([{ x: 0.8 }])[0].f).toBeCloseTo((1 - a) * 0.8, 14);
  });

  test("differentiates the windows too", () => {
    const model = joined.condition([
      { x: 0.5, f: 2 },
      { x: 1.2, slope: -1 },
      { x: 0.9, bend: 3 },
    ]);
    const [row] = model.predict([{ x: 1.1 }]);
    expect(row.slope).toBeCloseTo(partial(model, "f", "x", row), 7);
    expect(row.bend).toBeCloseTo(partial(model, "slope", "x", row), 6);
    expect(row.bend_sd ** 2).toBeCloseTo(model.covariance([row])[2][2], 9);
  });

  test("learns a length scale for each side", () => {
    const field = ({ x }) => ({ f: x < 0 ? Math.sin(x) : Math.sin(8 * x) });
    const rows = observe(field, scatter({ x: [-5, 5] }, 120, 1), 0.02);
    const { hyperparameters, report } = changePoint(prior(line), prior(line), {
      input: "x",
      at: 0,
      width: 0.05,
    }).condition(rows);
    expect(hyperparameters["part1.lengthscale.x"] / hyperparameters["part2.lengthscale.x"]).toBeGreaterThan(
      3,
    );
    expect(report.converged).toBe(true);
    expect(report.logLikelihood).toBeGreaterThan(fit(line, rows).report.logLikelihood + 20);
  });

  test("keeps the constraints that do not differentiate across it", () => {
    const flow = { ...plane, inputs: ["t", "x", "y"], boundaries: { where: "y = 0", holds: "u = 1" } };
    const across = (input) => changePoint(smooth(flow, 1), smooth(flow, 0.5), { input, at: 0.2, width: 0.3 });
    const rows = [{ t: 0, x: 0, y: 0.5, u: 2, v: 1 }];
    expect(claims(across("t"), rows)).toEqual([true, true]);
    expect(claims(across("x"), rows)).toEqual([false, true]);
    expect(across("x").report.warnings).toEqual([
      { code: "constraint-lost", message: expect.stringContaining("Dx*u + Dy*v = 0") },
    ]);
  });

  test("keeps a clamped end but not an insulated one, also when nested", () => {
    const end = (holds) => {
      const part = smooth({ ...line, boundaries: { where: "x = 0", holds } }, 1);
      return changePoint(changePoint(part, part, transition), sumOfPriors(part, part), {
        ...transition,
        at: 0.5,
      });
    };
    expect(claims(end(["f = 0", "Dx*f = 0"]), [{ x: 1, f: 1 }])).toEqual([true, true]);
    expect(claims(end("Dx*f = 0"), [{ x: 1, f: 1 }])).toEqual([false]);
  });
});

test("what cannot be combined is refused", () => {
  const one = smooth(line, 1);
  expectError(() => sumOfPriors(one, smooth(plane, 1)), "incompatible", /same inputs and outputs/);
  expectError(() => sumOfPriors(one, one.condition([{ x: 0, f: 1 }])), "incompatible", /Only priors/);
  const named = (g) => smooth({ ...line, derived: { g } }, 1);
  expectError(() => sumOfPriors(named("Dx*f"), named("2*f")), "incompatible", /quantity g differently/);
  expectError(
    () => changePoint(one, one, { input: "X", at: 0, width: 1 }),
    "unknown-name",
    /Did you mean "x"/,
  );
  expectError(
    () => changePoint(one, one, { input: "x", at: 0, width: 0 }),
    "invalid-option",
    /positive "width"/,
  );
  expectError(() => sumOfPriors(one, one).derivation, "no-closed-form", /each of the priors/);
});
