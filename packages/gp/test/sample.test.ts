import { describe, expect, test } from "vitest";
import { condition } from "../src/index.js";
import { flow, SUM, shear, U, V } from "./flow.js";
import {
  dot,
  expectClose,
  generator,
  largest,
  noisyReadings,
  reference,
  scattered,
  sitesAt,
} from "./support.js";

const prior = { covariance: flow, features: [shear] };
const hyperparameters = { kernel: [1, 0.5, 0.7], features: [0.5], noise: [0.2, 0.2, 0.2] };
const box = { lower: [0, 0], upper: [1, 1] };
const readings = noisyReadings(scattered(5, generator(1)), generator(2), 0.2);

describe.each([
  { name: "the prior", given: { sites: sitesAt([]), values: new Float64Array() } },
  ...["dense", "pivoted", "basis"].map((solver) => ({
    name: solver,
    given: readings,
    options: { solver, box },
  })),
  { name: "decimal", given: readings, options: { precision: 30 } },
])("samples of $name", ({ given, options }) => {
  const posterior = condition(prior, hyperparameters, given, options);

  test("have the right mean and covariance", () => {
    const targets = scattered(4, generator(3));
    const { mean, joint } = reference(prior, hyperparameters, given).at(targets);
    const count = 20_000;
    const draws = posterior.sample(targets, { count, seed: 1 });
    const offsets = mean.map((centre, i) => draws.map((draw) => draw[i] - centre));
    for (const [i, a] of offsets.entries()) {
      expect(Math.abs(a.reduce((sum, x) => sum + x)) / Math.sqrt(count * joint[i][i])).toBeLessThan(4);
      for (const [j, b] of offsets.entries()) {
        const error = Math.abs(dot(a, b) / count - joint[i][j]);
        expect(error).toBeLessThan(4 * Math.sqrt((2 * joint[i][i] * joint[j][j]) / count));
      }
    }
  });

  test("obey the wall, the relation and the equation", () => {
    const step = 1e-3;
    const sites = sitesAt([
      [0.3, 0, [V]],
      [0.8, 0.6, [U, V, SUM]],
      [0.5 + step, 0.5, [U]],
      [0.5 - step, 0.5, [U]],
      [0.5, 0.5 + step, [V]],
      [0.5, 0.5 - step, [V]],
    ]);
    for (const [wall, u, v, sum, east, west, north, south] of posterior.sample(sites, {
      count: 20,
      seed: 2,
    })) {
      expect(Math.abs(wall)).toBe(0);
      expect(u + v).toBeCloseTo(sum, 9);
      expect(Math.abs(east - west + north - south) / (2 * step)).toBeLessThan(1e-4);
    }
  });

  test("depend on the seed alone", () => {
    const targets = scattered(3, generator(4));
    const [first, second] = posterior.sample(targets, { count: 2, seed: 7 });
    expect(posterior.sample(targets, { count: 1, seed: 7 })).toEqual([first]);
    expect(second).not.toEqual(first);
    expect(posterior.sample(targets, { count: 1, seed: -7 })).not.toEqual([first]);
  });
});

test("samples on a fine grid are smooth", () => {
  const line = sitesAt(Array.from({ length: 1001 }, (_, i) => [i / 1000, 0.5, [U]]));
  const [draw] = condition(prior, hyperparameters).sample(line, { count: 1, seed: 3 });
  expect(largest(draw)).toBeGreaterThan(0.1);
  expect(
    largest(draw.subarray(3).map((x, i) => x - 3 * draw[i + 2] + 3 * draw[i + 1] - draw[i])),
  ).toBeLessThan(1e-6);
});

test("samples pass through readings without noise", () => {
  const posterior = condition(prior, { ...hyperparameters, noise: [0, 0] }, readings);
  expectClose(posterior.sample(readings.sites, { count: 1, seed: 4 })[0], readings.values, 1e-9);
});

test.each(["dense", "pivoted", "basis"])(
  "the 0.95 intervals of the %s solver cover 0.93 to 0.97",
  (solver) => {
    const random = generator(5);
    const none = { sites: sitesAt([]), values: new Float64Array() };
    const covered = { predicted: [], leftOut: [] };
    const isCovered = (truth, { mean, variance }) =>
      truth.map((x, i) => Math.abs(x - mean[i]) < 1.96 * Math.sqrt(variance[i]));
    for (let trial = 0; trial < 120; trial++) {
      const points = Array.from({ length: 24 }, () => [random.uniform(), random.uniform()]);
      // The truth comes from the reference's own factor, with a trace of noise to keep that regular.
      const all = { ...none, sites: sitesAt(points), values: new Float64Array(48) };
      const { factor } = reference(prior, { ...hyperparameters, noise: [1e-5, 1e-5] }, all);
      const normals = factor.map(() => random.normal());
      const truth = factor.map((row) => dot(row, normals));
      const values = truth.slice(0, 28).map((value) => value + 0.2 * random.normal());
      const given = { sites: sitesAt(points.slice(0, 14)), values: Float64Array.from(values) };
      const posterior = condition(prior, hyperparameters, given, { solver, box });
      covered.predicted.push(...isCovered(truth.slice(28), posterior.predict(sitesAt(points.slice(14)))));
      covered.leftOut.push(...isCovered(values, posterior.leaveOneOut()));
      posterior.free();
    }
    for (const hits of Object.values(covered)) {
      expect(Math.abs(hits.filter(Boolean).length / hits.length - 0.95)).toBeLessThan(0.02);
    }
  },
);
