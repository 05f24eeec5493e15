import { weylAlgebra } from "@weylgp/algebra";
import { rational } from "@weylgp/rational";
import { describe, expect, test } from "vitest";
import { covarianceOf, matrixOf, R, relativeError, scatter, sitesOf } from "./support.js";

const SQUARE = { lower: [0, 0], upper: [1, 1] };
const WALLS = "x*(x - 1)*y*(y - 1)";
const FLOW = [[`Dy*${WALLS}`], [`-Dx*${WALLS}`]];
const CURL = [["Dy + x"], ["-Dx"]];
const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
  [0, 0.5],
  [1, 0.5],
];

function featuresOf(covariance, basis, sites) {
  const stride = basis.size + 1;
  const data = new Float64Array(sites.quantities.length * stride).fill(Number.NaN);
  basis.features(covariance.prepare(sites), { data, stride });
  return Array.from(sites.quantities, (_, i) => data.subarray(i * stride, i * stride + basis.size));
}

function measuredError(covariance, basis, theta, points) {
  const sites = sitesOf(
    points,
    covariance.definition.quantities.map((_, i) => i),
  );
  const features = featuresOf(covariance, basis, sites);
  const variances = basis.variances(theta);
  const K = features.map((a) =>
    features.map((b) => variances.reduce((sum, s, j) => sum + s * a[j] * b[j], 0)),
  );
  return relativeError(K, matrixOf(covariance, theta, sites));
}

const seasonal = { type: "periodic", inputs: ["x"], period: 0.4 };
const CASES = [
  ["squared exponential", undefined, [2, 0.2, 0.35], 1e-9, CURL],
  ["a walled flow", undefined, [1, 0.2, 0.2], 1e-6, FLOW],
  ["second order", undefined, [1, 0.3, 0.3], 1e-6, [["Dx^2 + Dy^2 + 22"], ["Dx*Dy"]]],
  [
    "two weighted columns",
    undefined,
    [1, 0.5, 0.3],
    1e-5,
    [
      ["Dx", "y"],
      ["1", "Dy"],
    ],
    { weights: [rational(3n), rational("1/5")] },
  ],
  [
    "an envelope",
    undefined,
    [1, 0.3, 0.3],
    1e-5,
    CURL,
    { envelope: { polynomial: R.parse("1 + 9*x^2"), power: 1.5 } },
  ],
  ["Matérn", { type: "matern", nu: 3.5 }, [1, 0.5, 0.7], 1e-2, CURL],
  ["Matérn in one input", { type: "matern", nu: 1.5, inputs: ["x"] }, [1, 0.5], 1e-4, [["1 + y"]]],
  ["rational quadratic", { type: "rational-quadratic" }, [1, 0.4, 0.3, 6], 1e-3, CURL],
  ["periodic", { type: "periodic", period: [0.7, 3] }, [1, 0.8, 0.2, 0.7, 3], 1e-8, CURL],
  [
    "trend and season",
    { type: "sum", terms: [{ type: "squared-exponential" }, seasonal] },
    [1, 0.6, 0.6, 0.5, 1, 0.4],
    1e-6,
    CURL,
  ],
  [
    "a product",
    { type: "product", factors: [seasonal, { type: "matern", nu: 4.5, inputs: ["y"] }] },
    [2, 1, 0.4, 1, 0.5],
    1e-4,
    CURL,
  ],
];

describe.each(CASES)("%s", (_, spec, theta, tolerance, rows, rest = {}) => {
  const covariance = covarianceOf(spec, rows, rest);
  const basis = covariance.basis(SQUARE, theta, tolerance, 6000);
  const points = [...CORNERS, ...scatter(10)];
  const { parameters } = covariance.definition.kernel;

  test("the estimate is within the tolerance, above the true error and not far above", () => {
    const measured = measuredError(covariance, basis, theta, points);
    expect(basis.error(theta)).toBeLessThanOrEqual(tolerance);
    expect(measured).toBeLessThanOrEqual(basis.error(theta));
    expect(measured).toBeGreaterThan(basis.error(theta) / 30);
  });

  test.each([0.5, 0.8, 1.3, 2])("the estimate holds with the free parameters times %d", (factor) => {
    const other = theta.map((value, k) => parameters[k].given ?? value * factor);
    expect(measuredError(covariance, basis, other, points)).toBeLessThanOrEqual(basis.error(other) + 1e-14);
  });

  test("gradients match finite differences", () => {
    const weights = new Float64Array(basis.size).map((_, j) => Math.cos(j * j));
    const objective = (k, step) =>
      basis
        .variances(theta.with(k, theta[k] * Math.exp(step)))
        .reduce((sum, s, j) => sum + weights[j] * Math.log(s), 0);
    const gradient = new Float64Array(theta.length);
    basis.contract(theta, weights, gradient);
    for (const k of theta.keys()) {
      if (parameters[k].given !== undefined) continue;
      const slope = (objective(k, 1e-5) - objective(k, -1e-5)) / 2e-5;
      expect(Math.abs(gradient[k] - slope)).toBeLessThan(1e-6 * (1 + Math.abs(slope)));
    }
  });
});

test("every function of the basis obeys the equation and the walls", () => {
  const covariance = covarianceOf(undefined, FLOW);
  const basis = covariance.basis(SQUARE, [1, 0.4, 0.4], 1e-3, 1000);
  const at = (x, y, quantity) => featuresOf(covariance, basis, sitesOf([[x, y]], [quantity]))[0];
  expect([...at(1, 0.3, 0), ...at(0.6, 0, 1)].every((value) => value === 0)).toBe(true);
  const h = 1e-6;
  const [east, west, north, south] = [
    at(0.3 + h, 0.6, 0),
    at(0.3 - h, 0.6, 0),
    at(0.3, 0.6 + h, 1),
    at(0.3, 0.6 - h, 1),
  ];
  expect(Math.max(...east.map((u, j) => Math.abs(u - west[j]) / h))).toBeGreaterThan(1);
  expect(Math.max(...east.map((u, j) => Math.abs(u - west[j] + north[j] - south[j]) / h))).toBeLessThan(1e-7);
});

test("a symmetric problem gets a symmetric basis of modest size", () => {
  const { waves, size } = covarianceOf(undefined, FLOW).basis(SQUARE, [1, 0.2, 0.2], 1e-6, 5000);
  expect(new Set(waves.map(([m, n]) => `${n},${m}`))).toEqual(new Set(waves.map(String)));
  expect(size).toBeLessThan(484);
});

test("three inputs in map coordinates", () => {
  const covariance = covarianceOf(undefined, [["Dx"], ["Dy"], ["Dz"]], {}, weylAlgebra(["x", "y", "z"]));
  const lower = [5e5, 4e6, 0];
  const theta = [1, 0.5, 0.6, 0.7];
  const basis = covariance.basis({ lower, upper: lower.map((x) => x + 2) }, theta, 1e-3, 4000);
  const points = [[0, 0, 0], [2, 0, 0], [2, 2, 2], ...scatter(8, 3, 2)].map((p) =>
    p.map((x, i) => x + lower[i]),
  );
  expect(measuredError(covariance, basis, theta, points)).toBeLessThanOrEqual(basis.error(theta));
  expect(basis.error(theta)).toBeLessThanOrEqual(1e-3);
});

test("a box may be flat", () => {
  const covariance = covarianceOf(undefined, CURL);
  const basis = covariance.basis({ lower: [0, 2], upper: [1, 2] }, [1, 0.3, 0.3], 1e-6, 1000);
  expect(
    measuredError(
      covariance,
      basis,
      [1, 0.3, 0.3],
      [
        [0, 2],
        [0.4, 2],
        [1, 2],
      ],
    ),
  ).toBeLessThan(1e-6);
});

test.each([
  ["too short a length scale", undefined, [1, 1e-4, 1e-4]],
  ["too rough a kernel", { type: "matern", nu: 1.5 }, [1, 0.3, 0.3]],
  ["too heavy a tail", { type: "rational-quadratic" }, [1, 0.3, 0.3, 0.5]],
  ["too sharp a periodic kernel", { type: "periodic", period: 1 }, [1, 1e-12, 1e-12, 1, 1]],
  ["a period that is learned", { type: "periodic" }, [1, 1, 1, 1, 1]],
  [
    "two periods on one input",
    { type: "sum", terms: [seasonal, { ...seasonal, period: 0.3 }] },
    [1, 1, 0.4, 1, 1, 0.3],
  ],
  [
    "factors that share an input",
    { type: "product", factors: [seasonal, { type: "matern" }] },
    [1, 1, 0.4, 1, 1, 1],
  ],
])("there is no basis for %s", (_, spec, theta) => {
  expect(covarianceOf(spec, CURL).basis(SQUARE, theta, 1e-6, 4000)).toBeUndefined();
});
