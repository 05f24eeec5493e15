import { weylAlgebra } from "@weylgp/algebra";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { covarianceOf, KERNELS, matrixOf, Real, relativeError, sitesOf, thetaOf } from "./support.js";

const Fine = Decimal.clone({ precision: 110 });
const STEP = new Fine("1e-16");
const line = weylAlgebra(["x"]);

const MATERN = {
  2.5: (z) => z.pow(2).div(3).add(z).add(1),
  3.5: (z) => Fine.sum(1, z, z.pow(2).mul(2).div(5), z.pow(3).div(15)),
  5.5: (z) => Fine.sum(...[945, 945, 420, 105, 15, 1].map((c, k) => z.pow(k).mul(c))).div(945),
};

/** The textbook formula of a filled-in spec, with no derivative in it. */
function textbook(spec, offset) {
  if (spec.type === "sum") return Fine.sum(...spec.terms.map((term) => textbook(term, offset)));
  if (spec.type === "product") return spec.factors.reduce((p, f) => p.mul(textbook(f, offset)), new Fine(1));
  const scaled = spec.inputs.map((name, i) => {
    const r = offset[name];
    return (spec.period ? Fine.acos(-1).mul(r).div(spec.period[i]).sin() : r).div(spec.lengthscale[i]);
  });
  const square = Fine.sum(...scaled.map((u) => u.mul(u)));
  const formulas = {
    "squared-exponential": () => square.div(-2).exp(),
    periodic: () => square.mul(-2).exp(),
    "rational-quadratic": () => square.div(2).div(spec.alpha).add(1).pow(-spec.alpha),
    matern: (z = square.mul(2 * spec.nu).sqrt()) => MATERN[spec.nu](z).mul(z.neg().exp()),
  };
  return formulas[spec.type]().mul(spec.variance);
}

/** Central differences of f by its arguments, as often as `orders` says. */
function differences(f, at, orders) {
  const k = orders.findIndex((order) => order > 0);
  if (k < 0) return f(at);
  const shifted = (by) => differences(f, at.with(k, at[k].add(by)), orders.with(k, orders[k] - 1));
  return shifted(STEP).sub(shifted(STEP.neg())).div(STEP).div(2);
}

const JET = ["1", "Dx", "Dy", "Dx^2", "Dx*Dy", "Dy^2"];
const ORDERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [1, 1],
  [0, 2],
];
const ALL = JET.map((_, i) => i);

describe.each(Object.entries(KERNELS))("%s", (_, spec) => {
  const covariance = covarianceOf(
    spec,
    JET.map((operator) => [operator]),
  );
  const theta = thetaOf(covariance);
  const filled = covariance.definition.kernel.spec(theta);
  const coordinate = fc.integer({ min: -150, max: 150 }).map((n) => n / 100);
  const point = fc.tuple(coordinate, coordinate);

  function expectDifferences(p, q, i, j) {
    const k = ([x, y, x2, y2]) => textbook(filled, { x: x.sub(x2), y: y.sub(y2) });
    const expected = differences(
      k,
      [...p, ...q].map((x) => new Fine(x)),
      [...ORDERS[i], ...ORDERS[j]],
    );
    const [first, second] = [sitesOf([p], [i]), sitesOf([q], [j])];
    const scale = Math.sqrt(
      matrixOf(covariance, theta, first)[0][0] * matrixOf(covariance, theta, second)[0][0],
    );
    const fast = matrixOf(covariance, theta, first, second)[0][0];
    const precise = covariance.precise(theta, first, second, Real)[0][0];
    expect(expected.sub(fast).abs().toNumber()).toBeLessThanOrEqual(1e-13 * scale);
    expect(expected.sub(precise).abs().toNumber()).toBeLessThanOrEqual(1e-14 * scale);
  }

  test("derivatives by either point match high-precision differences", () => {
    const quantity = fc.constantFrom(...ALL);
    fc.assert(fc.property(point, point, quantity, quantity, expectDifferences), { seed: 1, numRuns: 8 });
  });

  test("derivatives at distance 0 are the limits", () => {
    for (const [i, j] of [
      [2, 2],
      [0, 5],
      [3, 5],
      [5, 5],
    ])
      expectDifferences([0.3, 0.4], [0.3, 0.4], i, j);
  });

  test.each([0.9, 1e-3, 1e-8, 1e-15, 1e-70, 1e-200])(
    "all derivatives match decimal.js at distance %d",
    (r) => {
      const sites = sitesOf(
        [
          [0, 0],
          [r, -0.6 * r],
          [0, r],
        ],
        ALL,
      );
      const expected = covariance.precise(theta, sites, sites, Real);
      expect(relativeError(matrixOf(covariance, theta, sites), expected)).toBeLessThan(1e-14);
    },
  );
});

test("cov(f(1), f′(0)) is +exp(−1/2), and cov(f′(1), f(0)) its negative", () => {
  const covariance = covarianceOf(undefined, [["1"], ["Dx"]], {}, line);
  const K = matrixOf(covariance, [1, 1], sitesOf([[1]], [0, 1]), sitesOf([[0]], [0, 1]));
  expect(K[0][1]).toBeCloseTo(Math.exp(-0.5), 15);
  expect(K[1][0]).toBeCloseTo(-Math.exp(-0.5), 15);
});

test("the slope of a Matérn 5/2 process has the variance 5σ²/(3ℓ²)", () => {
  const covariance = covarianceOf({ type: "matern" }, [["Dx"]], {}, line);
  expect(matrixOf(covariance, [2, 0.5], sitesOf([[7]], [0]))[0][0]).toBeCloseTo((5 * 2) / (3 * 0.25), 13);
});

test.each([
  [0.5, (z) => 1 + 0 * z],
  [1.5, (z) => 1 + z],
])("Matérn with nu = %d has its closed form", (nu, polynomial) => {
  const covariance = covarianceOf({ type: "matern", nu }, [["1"]], {}, line);
  const z = (Math.sqrt(2 * nu) * 0.7) / 2;
  const K = matrixOf(covariance, [3, 2], sitesOf([[0], [0.7]], [0]));
  expect(K[0][0]).toBe(3);
  expect(K[0][1]).toBeCloseTo(3 * polynomial(z) * Math.exp(-z), 14);
});

test("the exponential is right to a few units in the last place, and 0 before it is subnormal", () => {
  const covariance = covarianceOf({ type: "matern", nu: 0.5 }, [["1"]], {}, line);
  // Multiples of 1/1024 have exact squares.
  const distances = Array.from({ length: 4000 }, (_, k) => (37 * k) / 1024);
  const [row] = matrixOf(
    covariance,
    [1, 1],
    sitesOf([[0]], [0]),
    sitesOf([[720], ...distances.map((r) => [r])], [0]),
  );
  expect(row[0]).toBe(0);
  expect(Math.max(...distances.map((r, k) => Math.abs(row[k + 1] / Math.exp(-r) - 1)))).toBeLessThan(
    3 * Number.EPSILON,
  );
});

test.each([
  [{ type: "squared-exponential" }],
  [{ type: "matern", nu: 8.5 }],
  [{ type: "matern", nu: 100.5 }],
  [{ type: "rational-quadratic" }],
  [{ type: "periodic" }],
])("operators of order 8 work with %j", (spec) => {
  const covariance = covarianceOf(spec, [["Dx^8"], ["Dx^3*Dy^5 - x*Dy^2"]]);
  const sites = sitesOf(
    [
      [0, 0],
      [1e-13, 1e-12],
      [1e-6, 0],
      [0.3, -0.2],
      [2, 1],
    ],
    [0, 1],
  );
  const theta = thetaOf(covariance);
  const expected = covariance.precise(theta, sites, sites, Real);
  expect(relativeError(matrixOf(covariance, theta, sites), expected)).toBeLessThan(1e-12);
});

test.each([1e-6, 1e3])("derivatives scale exactly with a unit of %d", (unit) => {
  const covariance = covarianceOf({ type: "matern", nu: 4.5 }, [["Dx^4"], ["Dx*Dy"]]);
  const points = [
    [0, 0],
    [1e-9, 0],
    [0.5, 0.25],
  ];
  const K = matrixOf(
    covariance,
    [1, unit, unit],
    sitesOf(
      points.map((p) => p.map((x) => x * unit)),
      [0, 1],
    ),
  );
  const order = (row) => (row % 2 === 0 ? 4 : 2);
  const rescaled = K.map((row, i) => row.map((x, j) => x * unit ** (order(i) + order(j))));
  expect(relativeError(rescaled, matrixOf(covariance, [1, 1, 1], sitesOf(points, [0, 1])))).toBeLessThan(
    1e-13,
  );
});
