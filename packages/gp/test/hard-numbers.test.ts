import { describe, expect, test } from "vitest";
import { condition, logLikelihood } from "../src/index.js";
import { flow, modes, rowsOf, SUM, shear, stream, U, V } from "./flow.js";
import {
  expectClose,
  generator,
  largest,
  noisyReadings,
  scattered,
  sitesAt,
  smoothValues,
} from "./support.js";

const plain = { covariance: flow };
const exact = { kernel: [1, 0.8, 0.8], features: [], noise: [0, 0, 0] };
const box = { lower: [0, 0], upper: [1, 1] };
const targets = scattered(20, generator(1));
const readingsAt = (list, values) => ({ sites: sitesAt(list), values: Float64Array.from(values) });

describe.each(["dense", "pivoted", "basis"])("%s", (solver) => {
  const options = { solver, box };

  test("interpolates dense points without noise, with little jitter", () => {
    const sites = scattered(250, generator(2));
    const posterior = condition(plain, exact, { sites, values: smoothValues(sites) }, options);
    expect(posterior.report.jitter).toBeGreaterThan(0);
    expect(posterior.report.jitter).toBeLessThanOrEqual(solver === "dense" ? 1e-13 : 1e-11);
    const { mean, variance } = posterior.predict(targets);
    expectClose(mean, smoothValues(targets), 1e-5);
    expect(variance.every((value) => value >= 0 && value < 1e-9)).toBe(true);
    expect(posterior.leaveOneOut().variance.every((value) => value > 0)).toBe(true);
    expect(posterior.contradictions()).toEqual([]);
  });

  test("separates a huge background from the kernel's part", () => {
    const random = generator(3);
    const { sites, values } = noisyReadings(scattered(14, random), random, 0.01);
    const readings = {
      sites,
      values: values.map((value, i) => value + (sites.quantities[i] === U ? 5e6 : 0)),
    };
    const prior = { covariance: flow, features: [stream, shear] };
    const hyperparameters = { ...exact, features: [1e20, 1e-30], noise: [0.01, 0.01] };
    const few = scattered(4, random);
    const [actual, expected] = [{ ...options, tolerance: 1e-11 }, { precision: 50 }].map((own) => {
      const posterior = condition(prior, hyperparameters, readings, own);
      return {
        ...posterior.predict(few),
        likelihood: posterior.logLikelihood,
        jitter: posterior.report.jitter,
      };
    });
    expect(actual.jitter).toBe(0);
    expectClose(actual.mean, expected.mean, 1e-12);
    expectClose(actual.variance, expected.variance, 1e-6);
    expect(actual.likelihood).toBeCloseTo(expected.likelihood, 4);
  });

  test("keeps its relative accuracy where the prior variance is twenty orders smaller", () => {
    const heights = [1, 1e-3, 1e-6, 1e-10];
    const sites = sitesAt(heights.map((y, i) => [0.3 * i, y, [V]]));
    const values = smoothValues(sites);
    const { mean } = condition(plain, exact, { sites, values }, options).predict(sites);
    expectClose(
      mean.map((value, i) => value / values[i]),
      [1, 1, 1, 1],
      1e-9,
    );
  });

  test("does not depend on the unit of the values", () => {
    const sites = scattered(60, generator(4));
    const [small, large] = [2 ** -200, 2 ** 200].map((unit) => {
      const readings = { sites, values: smoothValues(sites).map((value) => value * unit) };
      const posterior = condition(plain, { ...exact, kernel: [unit * unit, 0.8, 0.8] }, readings, options);
      return posterior.mean(targets).map((value) => value / unit);
    });
    expectClose(small, large, 1e-9);
  });

  test("fits features alone, where the kernel vanishes", () => {
    const hyperparameters = { ...exact, kernel: [0, 1, 1], features: [100] };
    const sites = scattered(5, generator(5));
    const truth = (at) =>
      Float64Array.from(rowsOf(at), (row) => 2 * shear.values(row)[0] - shear.values(row)[1]);
    const posterior = condition(
      { ...plain, features: [shear] },
      hyperparameters,
      { sites, values: truth(sites) },
      options,
    );
    expectClose(posterior.featureWeights[0], [2, -1], 1e-6);
    expectClose(posterior.mean(targets), truth(targets), 1e-6);
  });

  test("shares between features that the readings cannot tell apart", () => {
    const twins = modes(
      () => [1, 0],
      () => [1, 0],
    );
    const readings = noisyReadings(scattered(30, generator(6)), generator(7), 0.1);
    const noisy = { ...exact, noise: [0.1, 0.1] };
    const twice = condition(
      { ...plain, features: [twins] },
      { ...noisy, features: [1e4] },
      readings,
      options,
    );
    const once = condition(
      { ...plain, features: [stream] },
      { ...noisy, features: [2e4] },
      readings,
      options,
    );
    expectClose(twice.predict(targets).variance, once.predict(targets).variance, 1e-7);
    expect(twice.logLikelihood).toBeCloseTo(once.logLikelihood, 6);
  });
});

test("well separated readings without noise need no jitter", () => {
  const sites = scattered(6, generator(8));
  const posterior = condition(plain, exact, { sites, values: smoothValues(sites) });
  expect(posterior.report.jitter).toBe(0);
  expectClose(posterior.mean(sites), smoothValues(sites), 1e-11);
});

test("decimal arithmetic resolves points that doubles cannot", () => {
  const sites = sitesAt([0, 1e-9].map((x) => [x, 1, [V]]));
  const readings = { sites, values: Float64Array.of(0, 1e-9) };
  const hyperparameters = { ...exact, kernel: [1, 1, 1] };
  const posterior = condition(plain, hyperparameters, readings, { precision: 50 });
  expect(posterior.report.jitter).toBe(0);
  // Given v(0) = 0 and v′(0) = 1, the mean is x·(1 − x²/3)·exp(−x²/2).
  expect(posterior.mean(sitesAt([[1, 1, [V]]]))[0]).toBeCloseTo((2 / 3) * Math.exp(-0.5), 8);
  expect(condition(plain, hyperparameters, readings).report.jitter).toBeGreaterThan(0);
});

test.each(["dense", "pivoted"])("the gradient of the %s solver follows the jitter", (solver) => {
  const sites = scattered(120, generator(9));
  const readings = { sites, values: smoothValues(sites) };
  const at = (variance) =>
    logLikelihood(plain, { ...exact, kernel: [variance, 0.8, 0.8] }, readings, { solver });
  // The whole covariance is proportional to the variance, so that the slope tends to −½ for each reading.
  // Without the jitter's share it would be −½ for each unit of rank. Rounding errors are about 2% of the jitter.
  expect(at(2 ** 40).report.jitter).toBeGreaterThan(0);
  expectClose([at(2 ** 40).gradient.kernel[0]], [-120], 0.05);
});

describe("contradictions", () => {
  test("a reading on the wall changes nothing, and is reported unless it agrees", () => {
    const inside = [0.5, 0.5];
    const alone = condition(plain, exact, readingsAt([inside], [1, 2]));
    const posterior = condition(
      plain,
      exact,
      readingsAt([[0.2, 0, [V]], inside, [0.7, 0, [V]]], [0, 1, 2, 0.3]),
    );
    expect(posterior.predict(targets)).toEqual(alone.predict(targets));
    expect(posterior.logLikelihood).toBe(alone.logLikelihood);
    expect(posterior.contradictions()).toEqual([{ row: 3, excess: 0.3, cause: "prior" }]);
    expect(posterior.leaveOneOut().mean[3]).toBe(0);
  });

  test("noise excuses a small one", () => {
    const readings = readingsAt(
      [0.1, 0.2].map((x) => [x, 0, [V]]),
      [0.3, 0.9],
    );
    const posterior = condition(plain, { ...exact, noise: [0.1, 0.1] }, readings);
    expect(posterior.contradictions().map(({ row }) => row)).toEqual([1]);
    expect(largest(posterior.mean(targets))).toBe(0);
  });

  test("the known mean is what the wall demands", () => {
    const readings = { ...readingsAt([[0.1, 0, [V]]], [0.1 + 0.2]), mean: Float64Array.of(0.3) };
    expect(condition(plain, exact, readings).contradictions()).toEqual([]);
  });

  test("repeated readings are averaged, and reported if they differ", () => {
    const point = [0.5, 0.5];
    const posterior = condition(plain, exact, readingsAt([point, point], [1, 2, 1, 4]));
    expect(posterior.report.jitter).toBe(0);
    expectClose(posterior.mean(sitesAt([point])), [1, 3], 1e-14);
    expect(posterior.contradictions()).toEqual([{ row: 3, excess: 2, cause: "readings" }]);
    expect([...posterior.leaveOneOut().mean]).toEqual([1, 4, 1, 2]);
  });

  test.each([0, 0.01])("quantities that break their relation are reported at noise %f", (deviation) => {
    const readings = readingsAt(
      [0.2, 0.9].map((x) => [x, 0.5, [U, V, SUM]]),
      [1, 2, 3, 1, 1, 3],
    );
    const found = condition(
      plain,
      { ...exact, noise: [deviation, deviation, deviation] },
      readings,
    ).contradictions();
    expect(found).toEqual([{ row: 5, excess: expect.closeTo(1, 9), cause: "prior" }]);
  });

  test("nearly coinciding readings that differ are reported", () => {
    const readings = readingsAt(
      [0.5, 0.5 + 1e-12].map((x) => [x, 0.5, [U]]),
      [1, 2],
    );
    const found = condition(plain, exact, readings).contradictions();
    expect(found.map(({ row, cause }) => [row, cause])).toEqual([
      [0, "readings"],
      [1, "readings"],
    ]);
  });
});
