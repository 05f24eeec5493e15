import { constant } from "@weylgp/smooth";
import { randomLcg, randomNormal } from "d3-random";

export const range = (length) => Array.from({ length }, (_, i) => i);
export const rms = (values) =>
  Math.sqrt([...values].reduce((sum, value) => sum + value * value, 0) / values.length);
export const minus = (a, b) => a.map((value, i) => value - b[i]);
export const normal = (seed) => randomNormal.source(randomLcg(seed))();

export const term = (latent, orders, coefficient = 1) => ({
  latent,
  orders,
  coefficient: typeof coefficient === "number" ? constant(coefficient) : coefficient,
});

export const scalar = (dimension) => ({
  dimension,
  latents: [0],
  quantities: [[term(0, range(dimension).fill(0))]],
});
export const streamFunction = {
  dimension: 2,
  latents: [0],
  quantities: [[term(0, [0, 1])], [term(0, [1, 0], -1)]],
};

export function scatter(count, dimension, seed) {
  const uniform = randomLcg(seed);
  return range(count).map(() => range(dimension).map(() => uniform()));
}

/** `quantitiesAt(p)` lists what is read at point p. */
export function sitesOf(points, quantitiesAt = (_) => [0]) {
  const lists = points.map((_, p) => quantitiesAt(p));
  const offsets = [0];
  for (const { length } of lists) offsets.push(offsets.at(-1) + length);
  return {
    dimension: points[0].length,
    points: Float64Array.from(points.flat()),
    offsets: Int32Array.from(offsets),
    quantities: Int32Array.from(lists.flat()),
  };
}

/** All of the field's components at each point. */
export function readingsOf(field, points, noise = 0, seed = 0.5) {
  const [error, values] = [normal(seed), points.map(field)];
  return {
    sites: sitesOf(points, (p) => range(values[p].length)),
    values: Float64Array.from(values.flat(), (value) => value + noise * error()),
  };
}

/** A divergence-free field in the plane, of size about 1, with wavenumbers from 4 to `highest`. */
export function eddies(highest, seed = 0.3) {
  const uniform = randomLcg(seed);
  const waves = range(60).map(() => [4 * (highest / 4) ** uniform(), 7 * uniform(), 7 * uniform()]);
  return ([x, y]) =>
    waves.reduce(
      ([u, v], [k, angle, phase]) => {
        const height = Math.cos(k * (x * Math.cos(angle) + y * Math.sin(angle)) + phase) / k;
        return [u + height * Math.sin(angle), v - height * Math.cos(angle)];
      },
      [0, 0],
    );
}

/** A scalar field of size 1, whose waves from wavenumber 4 to `highest` have amplitudes like k^−slope. */
export function waves(dimension, highest, slope) {
  const [uniform, anyWay] = [randomLcg(0.3), normal(0.6)];
  const all = range(300).map(() => {
    const k = 4 * (highest / 4) ** uniform();
    const direction = range(dimension).map(anyWay);
    return [direction.map((x) => (x * k) / Math.hypot(...direction)), 7 * uniform(), k ** -slope];
  });
  const size = Math.hypot(...all.map(([, , amplitude]) => amplitude)) / Math.SQRT2;
  const wave = (point, [k, phase, amplitude]) =>
    amplitude * Math.cos(k.reduce((sum, x, a) => sum + x * point[a], phase));
  return (point) => [all.reduce((sum, own) => sum + wave(point, own), 0) / size];
}

export function score(posterior, { sites, values }) {
  const { mean, variance } = posterior.predict(sites);
  const errors = minus(mean, values);
  return {
    error: rms(errors),
    coverage: errors.filter((error, i) => error ** 2 < 3.84 * variance[i]).length / errors.length,
  };
}
