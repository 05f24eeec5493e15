import { usedBytes } from "@weylgp/linalg";
import { expect, test } from "vitest";
import { describeSpectra, fitSplines } from "../src/index.js";
import {
  eddies,
  minus,
  range,
  readingsOf,
  rms,
  scalar,
  scatter,
  score,
  sitesOf,
  streamFunction,
  waves,
} from "./support.js";

const field = eddies(70);
const truth = readingsOf(field, scatter(400, 2, 0.9));
const fitFlow = (count, options = {}) =>
  fitSplines(streamFunction, readingsOf(field, scatter(count, 2, 0.1), 0.02), options);
const widthAt = ({ frame, breaks }, x) => {
  const cell = breaks[0].findIndex((end) => frame.origin[0] + frame.unit[0] * end > x);
  return frame.unit[0] * (breaks[0][cell] - breaks[0][cell - 1]);
};

test("more readings give a smaller error, with the true noise and honest intervals", () => {
  const errors = [400, 1600, 6400].map((count) => {
    const { posterior, report } = fitFlow(count);
    const { error, coverage } = score(posterior, truth);
    expect(coverage).toBeGreaterThan(0.9);
    expect(coverage).toBeLessThan(0.99);
    expect(report).toMatchObject({ converged: true, shortfall: 1 });
    if (count > 1000) for (const noise of posterior.settings.noise) expect(noise / 0.02).toBeCloseTo(1, 0.7);
    return error;
  });
  expect(errors[1]).toBeLessThan(0.7 * errors[0]);
  expect(errors[2]).toBeLessThan(0.7 * errors[1]);
});

test.each([undefined, 0.02])(
  "too few cells are reported, and widen the intervals (noise given: %s)",
  (noise) => {
    const { posterior, report } = fitFlow(3000, { maxCoefficients: 500, noise: [noise, noise] });
    expect(report.coefficients).toBeLessThanOrEqual(500);
    expect(report.shortfall).toBeGreaterThan(1.5);
    const { error, coverage } = score(posterior, truth);
    expect(coverage).toBeGreaterThan(0.88);
    expect(rms(posterior.predict(truth.sites).variance.map(Math.sqrt))).toBeLessThan(3 * error);
  },
);

test.each([
  ["waves that seem to be noise", 1, 30_000, 1 / 3, 3000, 0.001],
  ["noise that seems to be waves", 3, 40, 1, 6000, 0.05],
])("close readings expose %s", (_, dimension, highest, slope, count, noise) => {
  const own = waves(dimension, highest, slope);
  const { posterior } = fitSplines(scalar(dimension), readingsOf(own, scatter(count, dimension, 0.1), noise));
  const { coverage } = score(posterior, readingsOf(own, scatter(2000, dimension, 0.9)));
  expect(coverage).toBeGreaterThan(0.9);
  expect(coverage).toBeLessThan(0.99);
});

test("cells are narrow in a cluster, which a stray point does not change", () => {
  const chirp = ([x]) => [Math.sin(6 * x) + (0.05 * Math.sin(3000 * x)) / (1 + ((x - 0.5) / 0.01) ** 8)];
  const cluster = (count, seed) => scatter(count, 1, seed).map(([x]) => [0.49 + 0.02 * x]);
  const { posterior } = fitSplines(
    scalar(1),
    readingsOf(chirp, [...scatter(150, 1, 0.1), ...cluster(1500, 0.2), [1e4]], 0.01),
  );
  expect(widthAt(posterior.settings, 0.5)).toBeLessThan(widthAt(posterior.settings, 0.1) / 3);
  expect(score(posterior, readingsOf(chirp, cluster(200, 0.3))).error).toBeLessThan(0.004);
});

test("a field that is much finer along one input gets cells to match", () => {
  const stripes = ([x, y]) => [field([x / 12, y * 2])[0]];
  const { posterior } = fitSplines(scalar(2), readingsOf(stripes, scatter(2500, 2, 0.1), 0.02));
  const [across, along] = posterior.settings.breaks.map(({ length }) => length);
  expect(along).toBeGreaterThan(3 * across);
  expect(score(posterior, readingsOf(stripes, scatter(300, 2, 0.8))).error).toBeLessThan(0.012);
});

test("units and origins change nothing", () => {
  const wave = ([x]) => [field([x, 0])[1]];
  const moved = ({ sites, values }) => ({
    sites: { ...sites, points: sites.points.map((x) => 1.7e9 + 86_400 * x) },
    values: values.map((value) => 1e-6 * value),
  });
  const [readings, at] = [
    readingsOf(wave, scatter(900, 1, 0.1), 0.02),
    readingsOf(wave, scatter(50, 1, 0.4)),
  ];
  const own = fitSplines(scalar(1), readings).posterior.mean(at.sites);
  const other = fitSplines(scalar(1), moved(readings)).posterior.mean(moved(at).sites);
  expect(
    rms(
      minus(
        own,
        other.map((value) => 1e6 * value),
      ),
    ),
  ).toBeLessThan(1e-6);
});

test("one short wave is not taken for noise", () => {
  const wave = ([x]) => [Math.sin(60 * x)];
  const { posterior } = fitSplines(scalar(1), readingsOf(wave, scatter(400, 1, 0.1), 0.01));
  expect(posterior.settings.noise[0]).toBeLessThan(0.015);
});

test("a long record is resolved", () => {
  const wave = ([x]) => [field([60 * x, 0])[1]];
  const { posterior, report } = fitSplines(scalar(1), readingsOf(wave, scatter(20_000, 1, 0.1), 0.02));
  expect(report.shortfall).toBe(1);
  const { error, coverage } = score(posterior, readingsOf(wave, scatter(500, 1, 0.4)));
  expect(error).toBeLessThan(0.008);
  expect(coverage).toBeGreaterThan(0.9);
});

test("far from the readings the prior returns, and asking there changes no other answer", () => {
  const wave = ([x]) => [field([8 * x, 0])[1]];
  const readings = readingsOf(wave, scatter(1000, 1, 0.1), 0.02);
  const { posterior } = fitSplines(scalar(1), readings);
  const { mean, variance } = posterior.predict(sitesOf([[0.5], [1.3], [50]]));
  expect(mean[0]).toBe(posterior.mean(sitesOf([[0.5]]))[0]);
  for (const far of [1, 2]) expect(Math.sqrt(variance[far]) / rms(readings.values)).toBeCloseTo(1, 0);
  expect(Math.abs(mean[2])).toBeLessThan(0.1 * rms(readings.values));
});

test("kept spectra stay, on other readings too", () => {
  const wave = ([x]) => [field([x, 0])[1]];
  const spectra = describeSpectra(
    fitSplines(scalar(1), readingsOf(wave, scatter(500, 1, 0.1), 0.02)).posterior.settings,
  );
  const half = readingsOf(
    wave,
    scatter(300, 1, 0.2).map(([x]) => [x / 2]),
    0.02,
  );
  const [kept] = describeSpectra(fitSplines(scalar(1), half, { spectra }).posterior.settings);
  for (const [j, value] of kept.coefficients.entries())
    expect(value / spectra[0].coefficients[j]).toBeCloseTo(1, 12);
});

test.each([
  ["one point", [[0.3, 0.4]], ([x]) => [x, 1]],
  ["one place", range(900).map(() => [0.3, 0.4]), ([x]) => [x, 1]],
  ["one line", scatter(150, 1, 0.1).map(([x]) => [x, 2]), field],
  ["zeros", scatter(100, 2, 0.1), () => [0, 0]],
])("readings without noise are reproduced from %s", (_, points, own) => {
  const readings = readingsOf(own, points);
  const { mean, variance } = fitSplines(streamFunction, readings).posterior.predict(readings.sites);
  expect(rms(minus(mean, readings.values))).toBeLessThan(0.02);
  expect(variance.every(Number.isFinite)).toBe(true);
});

test("bad readings are refused, and an abort leaves no memory behind", () => {
  const readings = readingsOf(field, scatter(50, 2, 0.1));
  expect(() =>
    fitSplines(streamFunction, { ...readings, values: readings.values.with(3, Number.NaN) }),
  ).toThrow(/must be finite/);
  expect(() => fitSplines(scalar(5), readings)).toThrow(/one to 4 inputs/);
  const [controller, before] = [new AbortController(), usedBytes()];
  const onProgress = ({ done }) => done === 1 && controller.abort(new Error("Enough."));
  expect(() => fitSplines(streamFunction, readings, { signal: controller.signal, onProgress })).toThrow(
    "Enough.",
  );
  expect(usedBytes()).toBe(before);
});
