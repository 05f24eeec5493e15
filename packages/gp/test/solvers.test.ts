import { usedBytes } from "@weylgp/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { condition, logLikelihood } from "../src/index.js";
import { entry, flow, rowsOf, SUM, shear, stream, U, V } from "./flow.js";
import {
  dot,
  expectClose,
  generator,
  noisyReadings,
  reference,
  scattered,
  sitesAt,
  smoothValues,
} from "./support.js";

const SUBSETS = [[U, V], [V, U], [U], [V], [SUM, U]];

function problem(seed, points, { width = 1, length = 0.6 } = {}) {
  const random = generator(seed);
  const { uniform } = random;
  const features = [[], [stream], [stream, shear]][seed % 3];
  const sites = scattered(points, random, width, SUBSETS);
  const noise = Float64Array.from(sites.quantities, () =>
    uniform() < 0.2 ? 0.03 + 0.2 * uniform() : Number.NaN,
  );
  return {
    prior: { covariance: flow, features },
    hyperparameters: {
      kernel: [0.5 + uniform(), length * (1 + uniform()), 0.6 + 0.5 * uniform()],
      features: features.map(() => 10 ** (3 * uniform() - 1)),
      noise: [0.05, 0.1, 0.2],
    },
    readings: { ...noisyReadings(sites, random, 0.1), noise },
    targets: scattered(1 + Math.floor(90 * uniform()), random, width, SUBSETS),
  };
}

const forSeeds = (numRuns, points, check) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 1e6 }), fc.integer(points), check), { seed: 5, numRuns });

const ANY = { min: 1, max: 330 };
const SOLVERS = [
  { name: "dense", options: { solver: "dense" }, points: ANY, tolerance: 1e-8 },
  {
    name: "dense in slabs",
    options: { solver: "dense" },
    points: { min: 380, max: 520 },
    shape: { width: 6, length: 0.05 },
    tolerance: 1e-8,
  },
  { name: "pivoted", options: { solver: "pivoted" }, points: ANY, tolerance: 1e-5 },
  { name: "basis", options: { solver: "basis", tolerance: 1e-11 }, points: ANY, tolerance: 1e-7 },
];

describe.each([
  ...SOLVERS,
  { name: "decimal", options: { precision: 25 }, points: { min: 1, max: 9 }, tolerance: 1e-10, runs: 2 },
])("$name", ({ options, points, shape, tolerance, runs = shape ? 3 : 8 }) => {
  test("agrees with the reference", () =>
    forSeeds(runs, points, (seed, count) => {
      const { prior, hyperparameters, readings, ...rest } = problem(seed, count, shape);
      const targets = options.precision ? scattered(4, generator(seed + 1)) : rest.targets;
      const truth = reference(prior, hyperparameters, readings);
      const expected = truth.at(targets);
      const posterior = condition(prior, hyperparameters, readings, options);
      expect(posterior.report).toMatchObject({
        solver: options.solver ?? "decimal",
        jitter: 0,
        truncated: false,
      });
      if (shape) expect(posterior.report.error).toBeGreaterThan(0);
      expectClose([posterior.logLikelihood, 100], [truth.logLikelihood, 100], tolerance);
      const { mean, variance } = posterior.predict(targets);
      expectClose(mean, expected.mean, tolerance);
      expectClose(posterior.mean(targets), expected.mean, tolerance);
      expectClose(variance, expected.variance, tolerance);
      expectClose(
        posterior.covariance(targets).flatMap((row) => [...row]),
        expected.joint.flat(),
        tolerance,
      );
      const left = posterior.leaveOneOut();
      for (const row of [0, readings.values.length >> 1, readings.values.length - 1]) {
        const own = truth.leaveOut(row);
        expectClose([left.mean[row], 1], [own.mean, 1], tolerance);
        expectClose([left.variance[row]], [own.variance], tolerance);
      }
      expect(posterior.contradictions()).toEqual([]);
      posterior.free();
    }));
});

describe.each(SOLVERS)("$name", ({ options, points, shape, tolerance }) => {
  test("has the gradient that finite differences give", () =>
    forSeeds(shape ? 1 : 5, points, (seed, count) => {
      const { prior, hyperparameters, readings } = problem(3 * seed + 2, count, shape);
      const { gradient } = logLikelihood(prior, hyperparameters, readings, options);
      const step = 1e-4;
      const moved = (kind, index, by) => {
        const values = hyperparameters[kind].with(index, hyperparameters[kind][index] * Math.exp(by));
        const posterior = condition(prior, { ...hyperparameters, [kind]: values }, readings, {
          solver: "dense",
        });
        posterior.free();
        return posterior.logLikelihood;
      };
      for (const [kind, slopes] of Object.entries(gradient)) {
        const differences = slopes.map(
          (_, index) => (moved(kind, index, step) - moved(kind, index, -step)) / (2 * step),
        );
        expectClose([...slopes, 1], [...differences, 1], Math.max(1e-5, 20 * tolerance));
      }
    }));

  test("has an expansion that gives its mean", () => {
    const { prior, hyperparameters, readings, targets } = problem(11, points.max, shape);
    const posterior = condition(prior, hyperparameters, readings, {
      ...options,
      box: { lower: [0, 0], upper: [1, 1] },
    });
    const { basis, weights } = posterior.expansion();
    const observed = rowsOf(readings.sites);
    const mean = rowsOf(targets).map((row) => {
      const data = new Float64Array(weights.length);
      if (basis) basis.features([row], { data, stride: 0 });
      else data.set(observed.map((other) => entry(hyperparameters.kernel, row, other)[0]));
      return prior.features.reduce(
        (sum, group, g) => sum + dot(group.values(row), posterior.featureWeights[g]),
        dot(data, weights),
      );
    });
    expectClose(mean, posterior.mean(targets), 1e-9);
  });

  test("is right outside the readings, and far from them", () => {
    const { prior, hyperparameters, readings } = problem(7, points.max, shape);
    const targets = sitesAt([
      [0.5, 0.5],
      [-0.3, 1.2],
      [-1.5, 0.5],
      [-1e4, 0.3],
      [-1e4, 0.4],
    ]);
    const expected = reference(prior, hyperparameters, readings).at(targets);
    const posterior = condition(prior, hyperparameters, readings, options);
    const { mean, variance } = posterior.predict(targets);
    expectClose(mean, expected.mean, tolerance);
    expectClose(variance, expected.variance, tolerance);
    expectClose(posterior.covariance(targets)[6], expected.joint[6], tolerance);
  });

  test("gives back all memory", () => {
    const before = usedBytes();
    const { prior, hyperparameters, readings, targets } = problem(5, points.max, shape);
    const posterior = condition(prior, hyperparameters, readings, options);
    posterior.predict(targets);
    posterior.sample(sitesAt([[-0.5, 2]]), { count: 2, seed: 1 });
    posterior.leaveOneOut();
    posterior.contradictions();
    posterior.free();
    logLikelihood(prior, hyperparameters, readings, options);
    expect(usedBytes()).toBe(before);
    expect(() => posterior.predict(targets)).toThrow("after it was freed");
  });
});

test("the pivoted solver's error bounds that of every covariance", () => {
  const { hyperparameters, readings } = problem(3, 150);
  const prior = { covariance: flow };
  const exact = condition(prior, hyperparameters, readings).logLikelihood;
  const results = [10, 25, 40].map((maxRank) =>
    condition(prior, hyperparameters, readings, { solver: "pivoted", maxRank }),
  );
  expect(results.map(({ report }) => [report.rank, report.truncated])).toEqual([
    [10, true],
    [25, true],
    [40, false],
  ]);
  for (const posterior of results) {
    // With no weight left uncertain, the variance at a reading is what the pivots miss there.
    const pivots = rowsOf(readings.sites).filter((_, i) => posterior.expansion().weights[i] !== 0);
    const sites = sitesAt(pivots.map(({ x, y, quantity }) => [x, y, [quantity]]));
    const given = { sites, values: new Float64Array(pivots.length) };
    const missed = reference(prior, { ...hyperparameters, noise: [0, 0, 0] }, given).at(
      readings.sites,
    ).variance;
    const shares = rowsOf(readings.sites).map(
      (row, i) => missed[i] / entry(hyperparameters.kernel, row, row)[0],
    );
    expectClose([posterior.report.error], [Math.max(...shares)], 1e-3);
  }
  expect(results[2].logLikelihood).toBeCloseTo(exact, 1);
});

test("a truncated pivoted solver has the gradient of its own likelihood", () => {
  const { prior, hyperparameters, readings } = problem(8, 70);
  const at = (index, by) => {
    const [kind, k] = index < 3 ? ["kernel", index] : ["noise", index - 3];
    const values = hyperparameters[kind].with(k, hyperparameters[kind][k] * Math.exp(by));
    return logLikelihood(prior, { ...hyperparameters, [kind]: values }, readings, {
      solver: "pivoted",
      maxRank: 8,
    });
  };
  const { gradient, report } = at(0, 0);
  expect(report.truncated).toBe(true);
  const differences = [0, 1, 2, 3, 4, 5].map(
    (index) => (at(index, 1e-6).value - at(index, -1e-6).value) / 2e-6,
  );
  expectClose([...gradient.kernel, ...gradient.noise], differences, 1e-6);
});

test("a truncated pivoted solver widens its error bars by what it misses", () => {
  const hyperparameters = { kernel: [1, 0.1, 0.1], features: [], noise: [0.01, 0.01] };
  const [prior, random] = [{ covariance: flow }, generator(9)];
  const sites = scattered(400, random);
  const [field] = condition(prior, hyperparameters).sample(sites, { count: 1, seed: 1 });
  const values = field.map((value) => value + 0.01 * random.normal());
  const posterior = condition(prior, hyperparameters, { sites, values }, { solver: "pivoted", maxRank: 50 });
  const { mean, variance } = posterior.leaveOneOut();
  const covered = values.filter((value, i) => Math.abs(value - mean[i]) < 1.96 * Math.sqrt(variance[i]));
  expect(posterior.report.truncated).toBe(true);
  expect(covered.length / values.length).toBeGreaterThan(0.9);
});

test.each([
  ["dense", 300, 0.5],
  ["pivoted", 1500, 0.5],
  ["dense", 700, 0.06],
  ["basis", 10_000, 0.8],
])("the automatic choice is %s for %i points at length scale %f", (solver, points, length) => {
  const random = generator(points);
  const readings = noisyReadings(scattered(points, random), random, 0.1);
  const posterior = condition(
    { covariance: flow },
    { kernel: [1, length, length], features: [], noise: [0.1, 0.1] },
    readings,
  );
  expect(posterior.report).toMatchObject({ solver, truncated: false });
  expect(posterior.report.error).toBeLessThan(1e-6);
  posterior.free();
});

test.each([
  ["pivoted", { ...flow, basis: undefined }],
  ["basis", flow],
])("where nothing exact is affordable, the %s solver says that it truncated", (solver, covariance) => {
  const random = generator(1);
  const readings = noisyReadings(scattered(9000, random), random, 0.001);
  const hyperparameters = { kernel: [1, 0.5, 0.5], features: [], noise: [0.001, 0.001] };
  // This basis ignores the limit on the rank, so that it beats the pivots.
  const basis =
    covariance.basis &&
    ((box, theta, tolerance) => (tolerance > 1e-7 ? flow.basis(box, theta, tolerance, 500) : undefined));
  const posterior = condition({ covariance: { ...covariance, basis } }, hyperparameters, readings, {
    maxRank: 40,
  });
  expect(posterior.report).toMatchObject({ solver, truncated: true });
  const targets = scattered(20, random);
  expectClose(posterior.mean(targets), smoothValues(targets), 0.01);
});
