import { usedBytes } from "@weylgp/linalg";
import { describe, expect, test } from "vitest";
import { condition, learn, logLikelihood } from "../src/index.js";
import { minimize } from "../src/learning/lbfgs.js";
import { flow, stream, U } from "./flow.js";
import { expectClose, generator, largest, scattered, sitesAt, smoothValues } from "./support.js";

const prior = { covariance: flow, features: [stream] };
const truth = { kernel: [2, 0.4, 0.6], features: [9], noise: [0.05, 0.15] };
const start = { kernel: [1, 1, 1], features: [1], noise: [0.3, 0.3] };
const unknown = (kind, index, role, lower = 1e-4, upper = 1e4) => ({
  targets: [{ kind, index }],
  lower,
  upper,
  role,
});
const kernelUnknowns = [
  unknown("kernel", 0, "amplitude"),
  unknown("kernel", 1, "length"),
  unknown("kernel", 2, "length"),
];
const everything = [...kernelUnknowns, unknown("features", 0), unknown("noise", 0), unknown("noise", 1)];

function simulate(points, hyperparameters = truth, seed = 1) {
  const random = generator(seed);
  const sites = scattered(points, random);
  const [field] = condition(prior, hyperparameters).sample(sites, { count: 1, seed });
  return {
    sites,
    values: field.map((value, i) => value + hyperparameters.noise[sites.quantities[i]] * random.normal()),
  };
}

describe("L-BFGS", () => {
  const rosenbrock = ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: Float64Array.of(2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)),
  });
  const run = (objective, upper, maxIterations = 200) => {
    const x = Float64Array.of(-1.2, 1);
    const bounds = { lower: Float64Array.of(-5, -5), upper: Float64Array.from(upper) };
    return minimize(objective, { ...objective(x), x }, bounds, { tolerance: 1e-12, maxIterations });
  };

  test("finds an inner minimum", () => {
    const { x, converged } = run(rosenbrock, [5, 5]);
    expect(converged).toBe(true);
    expectClose(x, [1, 1], 1e-5);
  });

  test("finds a minimum on a bound", () => {
    const { x, converged } = run(rosenbrock, [0.5, 5]);
    expect([converged, x[0]]).toEqual([true, 0.5]);
    expect(x[1]).toBeCloseTo(0.25, 6);
  });

  test("backs away from where the objective fails", () => {
    expectClose(run((x) => (x[1] > 1.1 ? undefined : rosenbrock(x)), [5, 5]).x, [1, 1], 1e-5);
  });

  test("says when it ran out of iterations", () => expect(run(rosenbrock, [5, 5], 3).converged).toBe(false));
});

test.each([
  ["dense", 100, {}],
  ["pivoted", 400, { solver: "pivoted" }],
  ["basis", 1200, {}],
])("learning by %s on %i points ends at a maximum near the truth", (method, points, options) => {
  const readings = simulate(points);
  const before = usedBytes();
  const learned = learn(prior, start, everything, readings, { ...options, restarts: 1 });
  expect(usedBytes()).toBe(before);
  expect(learned).toMatchObject({ method, converged: true });
  const { value, gradient } = logLikelihood(prior, learned.hyperparameters, readings);
  expect(learned.logLikelihood).toBeCloseTo(value, 1);
  expect(value).toBeGreaterThan(logLikelihood(prior, truth, readings).value);
  expect(largest(Object.values(gradient).flat())).toBeLessThan(0.2);
  expectClose(learned.hyperparameters.noise, truth.noise, 0.2);
  expectClose(learned.hyperparameters.kernel.slice(1), truth.kernel.slice(1), 0.3);
});

test("restarts find a short length scale that the first start takes for noise", () => {
  const readings = simulate(90, { kernel: [0.01, 0.08, 0.08], features: [1], noise: [0.02, 0.02] });
  const smooth = smoothValues(readings.sites);
  readings.values = readings.values.map((value, i) => value + smooth[i]);
  const far = { kernel: [1, 1, 1], features: [1], noise: [0.5, 0.5] };
  const [single, several] = [0, 4].map((restarts) => learn(prior, far, everything, readings, { restarts }));
  expect(several.logLikelihood).toBeGreaterThan(single.logLikelihood + 10);
  expectClose(several.hyperparameters.kernel.slice(1), [0.1, 0.1], 0.4);
});

test("restarts reach down to the spacing of the points", () => {
  const { uniform, normal } = generator(6);
  const xs = Array.from({ length: 250 }, () => 300 * uniform());
  const readings = {
    sites: sitesAt(xs.map((x) => [x, 0, [U]])),
    values: Float64Array.from(xs, (x) => Math.sin(x) + x / 100 + 0.1 * normal()),
  };
  const from = { kernel: [1, 100, 1], features: [1], noise: [0.1] };
  const learned = learn(prior, from, [...kernelUnknowns.slice(0, 2), unknown("noise", 0)], readings);
  expectClose(learned.hyperparameters.noise, [0.1], 0.2);
});

test("the same seed gives the same result", () => {
  const readings = simulate(20);
  expect(learn(prior, start, everything, readings, { seed: 3 })).toEqual(
    learn(prior, start, everything, readings, { seed: 3 }),
  );
});

test("targets keep their ratio, the rest stays, and bounds are reported", () => {
  const both = { targets: [1, 2].map((index) => ({ kind: "kernel", index })), lower: 0.01, upper: 10 };
  const from = { ...truth, kernel: [2, 1, 1.5] };
  const { hyperparameters, unknowns } = learn(
    prior,
    from,
    [both, unknown("noise", 0, undefined, 0.2)],
    simulate(50),
  );
  const [variance, lx, ly] = hyperparameters.kernel;
  expect([variance, ly / lx]).toEqual([2, expect.closeTo(1.5, 12)]);
  expect(hyperparameters.noise).toEqual([0.2, 0.15]);
  expect(unknowns).toEqual([{ value: lx }, { value: 0.2, bound: "lower" }]);
});

test.each([
  ["given as 0", [0, 0], kernelUnknowns],
  [
    "learned",
    [0.1, 0.1],
    [...kernelUnknowns, unknown("noise", 0, undefined, 1e-9), unknown("noise", 1, undefined, 1e-9)],
  ],
])("exact readings are fitted with the noise %s", (_, noise, unknowns) => {
  const [sites, targets] = [scattered(60, generator(2)), scattered(20, generator(3))];
  const readings = { sites, values: smoothValues(sites) };
  const learned = learn(prior, { ...start, noise }, unknowns, readings);
  expect(learned.converged).toBe(true);
  expectClose(condition(prior, learned.hyperparameters, readings).mean(targets), smoothValues(targets), 1e-4);
});

test("with nothing to learn or nothing to learn from, the start comes back", () => {
  const readings = simulate(10);
  expect(learn(prior, start, [], readings)).toMatchObject({
    hyperparameters: start,
    logLikelihood: logLikelihood(prior, start, readings).value,
  });
  expectClose(learn(prior, start, everything, simulate(0)).hyperparameters.kernel, start.kernel, 1e-15);
});

test("a basis that the user chooses is planned where the search has led", () => {
  const readings = simulate(60);
  const [dense, basis] = ["dense", "basis"].map((solver) =>
    learn(prior, start, everything, readings, { solver, restarts: 1 }),
  );
  expect(basis).toMatchObject({ method: "basis", converged: true });
  expect(basis.logLikelihood).toBeCloseTo(dense.logLikelihood, 1);
});

test.each([
  ["blocks", 2300],
  ["subset", 9000],
])("data too large for a search on the whole are learned from %s", (method, points) => {
  const random = generator(4);
  const sites = scattered(points, random);
  const readings = { sites, values: Float64Array.from(sites.quantities, () => 0.3 * random.normal()) };
  // So faint a kernel leaves the noise to explain everything, and so low a rank rules out the low-rank solvers.
  const from = { kernel: [1e-8, 0.2, 0.2], features: [1e-8], noise: [0.3, 0.3] };
  const noise = { targets: [0, 1].map((index) => ({ kind: "noise", index })), lower: 0.01, upper: 10 };
  const withoutBasis = { ...prior, covariance: { ...flow, basis: undefined } };
  const learned = learn(withoutBasis, from, [noise], readings, { restarts: 0, maxRank: 1 });
  expect(learned).toMatchObject({ method, converged: true });
  expectClose(learned.hyperparameters.noise, [0.3, 0.3], 0.05);
  expectClose([learned.logLikelihood], [-points * Math.log(2 * Math.PI * Math.E * 0.09)], 0.25);
});

test.each([40, 420])("given rows are conditioned on but not scored, with %i points", (points) => {
  const readings = simulate(points);
  const first = {
    sites: sitesAt(
      Array.from({ length: 10 }, (_, point) => [...readings.sites.points.subarray(2 * point, 2 * point + 2)]),
    ),
    values: readings.values.slice(0, 20),
  };
  const given = Int32Array.from(first.values.keys());
  const learned = learn(prior, start, kernelUnknowns, readings, { given, restarts: 0 });
  const [all, part] = [readings, first].map((own) =>
    logLikelihood(prior, learned.hyperparameters, own, { solver: "dense" }),
  );
  expect(learned.logLikelihood).toBeCloseTo(all.value - part.value, 8);
  expect(largest(all.gradient.kernel.map((slope, k) => slope - part.gradient.kernel[k]))).toBeLessThan(0.1);
});
