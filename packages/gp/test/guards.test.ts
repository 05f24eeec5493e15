import { usedBytes } from "@weylgp/linalg";
import { describe, expect, test } from "vitest";
import { condition, InferenceError, learn } from "../src/index.js";
import { flow, modes } from "./flow.js";
import { generator, noisyReadings, scattered, sitesAt } from "./support.js";

const prior = { covariance: flow };
const hyperparameters = { kernel: [1, 0.5, 0.5], features: [], noise: [0.1, 0.1] };
const readings = noisyReadings(scattered(150, generator(1)), generator(2), 0.1);
const unknowns = [{ targets: [{ kind: "noise", index: 0 }], lower: 1e-3, upper: 1 }];
const many = scattered(20_000, generator(3));
const posterior = condition(prior, hyperparameters, readings);
const singular = condition(
  { ...prior, features: [modes((x) => [1 / x, 0])] },
  { ...hyperparameters, features: [1] },
);

const withValues = (values) => () => condition(prior, { ...hyperparameters, ...values }, readings);
const withReadings = (parts) => () => condition(prior, hyperparameters, { ...readings, ...parts });
const withOptions =
  (options, own = prior) =>
  () =>
    condition(own, hyperparameters, readings, options);
const onMany = (options) => () =>
  condition(prior, hyperparameters, { sites: many, values: new Float64Array(40_000) }, options);

test.each([
  ["invalid-input", "must be 3 kernel hyperparameters, but there are 1", withValues({ kernel: [1] })],
  ["invalid-input", "one is -1", withValues({ noise: [-1, 1] })],
  ["invalid-input", "name quantity 1", withValues({ noise: [1] })],
  ["invalid-input", "must be 300 values, but there are 2", withReadings({ values: new Float64Array(2) })],
  [
    "invalid-input",
    "must be finite, but is NaN",
    withReadings({ values: readings.values.with(5, Number.NaN) }),
  ],
  ["invalid-input", "noise level at the point", withReadings({ noise: new Float64Array(300).fill(-1) })],
  ["invalid-input", 'no solver "fast"', withOptions({ solver: "fast" })],
  ["invalid-input", "between 0 and 1", withOptions({ tolerance: 0 })],
  ["invalid-input", "point 0 has Infinity", () => posterior.predict(sitesAt([[Infinity, 0]]))],
  ["invalid-input", "number of samples", () => posterior.sample(many, { count: 1.5, seed: 0 })],
  ["invalid-input", "The seed", () => posterior.sample(readings.sites, { count: 1, seed: Number.NaN })],
  [
    "invalid-input",
    "must start above 0",
    () => learn(prior, { ...hyperparameters, noise: [0, 0] }, unknowns, readings),
  ],
  [
    "invalid-input",
    "Only one unknown",
    () => learn(prior, hyperparameters, [...unknowns, ...unknowns], readings),
  ],
  [
    "not-finite",
    "The prior variance at the point (0, 1e+200)",
    () => posterior.predict(sitesAt([[0, 1e200]])),
  ],
  ["not-finite", "The likelihood", withReadings({ values: readings.values.with(0, 1e200) })],
  ["not-finite", "feature at the point (0, 1)", () => singular.predict(sitesAt([[0, 1]]))],
  ["no-basis", "at most 3 functions", withOptions({ solver: "basis", maxRank: 3 })],
  [
    "no-precision",
    "only in float64",
    withOptions({ precision: 30 }, { covariance: { ...flow, precise: undefined } }),
  ],
  ["too-large", "dense solver for 40000 readings needs 11.9 GiB", onMany({ solver: "dense" })],
  ["too-large", "A rank of 30000", onMany({ solver: "pivoted", maxRank: 30_000 })],
  ["too-large", "at most 500 readings", onMany({ precision: 30 })],
  ["too-large", "covariance matrix of 40000 values", () => posterior.covariance(many)],
  ["too-large", "Drawing 1000000 samples", () => posterior.sample(many, { count: 1e6, seed: 0 })],
])("%s: %s", (code, message, work) => {
  const before = usedBytes();
  expect(work).toThrow(InferenceError);
  expect(work).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
  expect(usedBytes()).toBe(before);
});

test("a kernel that is not positive is refused", () => {
  const at = (theta) => ({ ...flow.at(theta), fill: (_rows, _columns, { data }) => data.fill(-1) });
  expect(withOptions({}, { covariance: { ...flow, at } })).toThrow(
    expect.objectContaining({ code: "not-positive" }),
  );
});

describe.each([
  ...["dense", "pivoted", "basis"].map((solver) => [
    "conditioning",
    solver,
    (control) => condition(prior, hyperparameters, readings, { solver, ...control }).free(),
  ]),
  [
    "learning",
    "noise",
    (control) => learn(prior, hyperparameters, unknowns, readings, { restarts: 0, ...control }),
  ],
  ["predicting", "in blocks", (control) => posterior.predict(scattered(600, generator(4)), control)],
  ["sampling", "once", (control) => posterior.sample(readings.sites, { count: 1, seed: 0, ...control })],
])("%s, %s", (stage, _, work) => {
  test("reports progress", () => {
    const reports = [];
    work({ onProgress: (progress) => reports.push(progress) });
    expect(reports.length).toBeGreaterThan(0);
    expect(reports.every((report) => report.stage === stage && report.done <= report.total)).toBe(true);
  });

  test("stops when aborted, and frees its memory", () => {
    const [controller, before] = [new AbortController(), usedBytes()];
    const onProgress = () => controller.abort(new Error("Enough."));
    expect(() => work({ signal: controller.signal, onProgress })).toThrow("Enough.");
    expect(usedBytes()).toBe(before);
  });
});
