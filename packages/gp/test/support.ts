import { randomLcg, randomNormal } from "d3-random";
import { expect } from "vitest";
import { entry, rowsOf, U, V } from "./flow.js";

export function generator(seed) {
  const uniform = randomLcg((seed * 0.618034) % 1);
  return { uniform, normal: randomNormal.source(uniform)() };
}

/** From a list of [x, y, quantities], where the quantities are u and v unless given. */
export function sitesAt(list) {
  const quantities = list.map(([, , own = [U, V]]) => own);
  const offsets = [0];
  for (const own of quantities) offsets.push(offsets.at(-1) + own.length);
  return {
    dimension: 2,
    points: Float64Array.from(list.flatMap((point) => point.slice(0, 2))),
    offsets: Int32Array.from(offsets),
    quantities: Int32Array.from(quantities.flat()),
  };
}

export function scattered(count, { uniform }, width = 1, subsets = [[U, V]]) {
  return sitesAt(
    Array.from({ length: count }, () => [
      width * uniform(),
      uniform(),
      subsets[Math.floor(uniform() * subsets.length)],
    ]),
  );
}

/** The flow with the stream function y·sin(2x + y). */
export function smoothValues(sites) {
  return Float64Array.from(rowsOf(sites), ({ x, y, factors }) => {
    return factors[0] * Math.sin(2 * x + y) + (2 * factors[1] + factors[2]) * Math.cos(2 * x + y);
  });
}

export function noisyReadings(sites, { normal }, deviation) {
  return { sites, values: smoothValues(sites).map((value) => value + deviation * normal()) };
}

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Agreement relative to the largest expected entry. */
export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expect(largest(Array.from(actual, (value, i) => value - expected[i]))).toBeLessThanOrEqual(
    tolerance * largest(expected),
  );
}

function forward(factor, b) {
  const x = new Float64Array(factor.length);
  for (const [i, row] of factor.entries()) {
    let rest = b[i];
    for (let j = 0; j < i; j++) rest -= row[j] * x[j];
    x[i] = rest / row[i];
  }
  return x;
}

/** The textbook formulas on plain arrays, sharing no code with the solvers. */
export function reference({ features = [] }, hyperparameters, { sites, values, noise }) {
  const withFeatures = (at) =>
    rowsOf(at).map((row) => ({ ...row, features: features.map((group) => group.values(row)) }));
  const covariance = (a, b) =>
    entry(hyperparameters.kernel, a, b)[0] +
    a.features.reduce((sum, own, g) => sum + hyperparameters.features[g] * dot(own, b.features[g]), 0);
  const rows = withFeatures(sites);
  const factor = [];
  for (const [i, row] of rows.entries()) {
    const deviation = noise && !Number.isNaN(noise[i]) ? noise[i] : hyperparameters.noise[row.quantity];
    const known = forward(
      factor,
      rows.slice(0, i).map((other) => covariance(row, other)),
    );
    factor.push(
      Float64Array.of(...known, Math.sqrt(covariance(row, row) + deviation ** 2 - dot(known, known))),
    );
  }
  const whitened = forward(factor, values);
  return {
    factor,
    logLikelihood: factor.reduce(
      (sum, row, i) => sum - Math.log(row[i] * Math.sqrt(2 * Math.PI)) - whitened[i] ** 2 / 2,
      0,
    ),
    at(targets) {
      const list = withFeatures(targets);
      const parts = list.map((target) =>
        forward(
          factor,
          rows.map((row) => covariance(target, row)),
        ),
      );
      const joint = list.map((a, i) => list.map((b, j) => covariance(a, b) - dot(parts[i], parts[j])));
      return {
        mean: parts.map((part) => dot(part, whitened)),
        variance: joint.map((row, i) => row[i]),
        joint,
      };
    },
    leaveOut(row) {
      const column = forward(
        factor,
        values.map((_, i) => (i === row ? 1 : 0)),
      );
      const variance = 1 / dot(column, column);
      return { mean: values[row] - variance * dot(column, whitened), variance };
    },
  };
}
