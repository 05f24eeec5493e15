import { weylAlgebra } from "@weylgp/algebra";
import { Decimal } from "decimal.js";
import { expect } from "vitest";
import { baseKernel, pushforward } from "../src/index.js";

export const R = weylAlgebra(["x", "y"]);
export const Real = Decimal.clone({ precision: 40 });

export const KERNELS = {
  "squared exponential": { type: "squared-exponential" },
  "Matérn 5/2": { type: "matern", nu: 2.5 },
  "Matérn 11/2": { type: "matern", nu: 5.5 },
  "rational quadratic": { type: "rational-quadratic" },
  periodic: { type: "periodic" },
  "one input only": { type: "matern", nu: 2.5, inputs: ["y"] },
  sum: {
    type: "sum",
    terms: [
      { type: "matern", nu: 3.5 },
      { type: "periodic", inputs: ["x"] },
    ],
  },
  "product on separate inputs": {
    type: "product",
    factors: [
      { type: "matern", nu: 2.5, inputs: ["x"] },
      { type: "rational-quadratic", inputs: ["y"] },
    ],
  },
  "product of a sum": {
    type: "product",
    factors: [
      {
        type: "sum",
        terms: [{ type: "squared-exponential" }, { type: "rational-quadratic", inputs: ["x"] }],
      },
      { type: "periodic", inputs: ["y"] },
      { type: "matern", nu: 2.5 },
    ],
  },
};

/** A pushforward from rows of operators as text. */
export function covarianceOf(spec, rows, rest = {}, ring = R) {
  const quantities = rows.map((row, i) => ({
    name: `f${i + 1}`,
    row: row.map((entry) => (typeof entry === "string" ? ring.parse(entry) : entry)),
  }));
  return pushforward({ kernel: baseKernel(spec, ring.variables), quantities, ...rest });
}

/** Unremarkable values, all different, for the parameters that are not given. */
export function thetaOf({ definition }) {
  return definition.kernel.parameters.map(({ given }, k) => given ?? 0.7 + ((0.37 * (k + 1)) % 0.9));
}

/** Point p reads the quantities `read(p)`. */
export function sitesOf(points, read) {
  const lists = points.map((_, p) => (typeof read === "function" ? read(p) : read));
  const offsets = [0];
  for (const list of lists) offsets.push(offsets.at(-1) + list.length);
  return {
    dimension: points[0].length,
    points: Float64Array.from(points.flat()),
    offsets: Int32Array.from(offsets),
    quantities: Int32Array.from(lists.flat()),
  };
}

/** Points spread evenly over [0, side]^dimension, by Weyl's sequence. */
export function scatter(count, dimension = 2, side = 1) {
  const steps = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)].slice(0, dimension);
  return Array.from({ length: count }, (_, p) => steps.map((step) => side * (((p + 1) * step) % 1)));
}

export function matrixOf(covariance, theta, rows, columns = rows) {
  const stride = columns.quantities.length;
  const data = new Float64Array(rows.quantities.length * stride).fill(Number.NaN);
  covariance.at(theta).fill(covariance.prepare(rows), covariance.prepare(columns), { data, stride }, false);
  return Array.from(rows.quantities, (_, i) => Array.from(data.subarray(i * stride, (i + 1) * stride)));
}

/** The largest difference of two covariance matrices, relative to the standard deviations that `expected` gives. */
export function relativeError(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const sd = expected.map((row, i) => Math.sqrt(Number(row[i])) || Number.MIN_VALUE ** 0.5);
  return Math.max(
    ...actual.map((row, i) =>
      Math.max(...row.map((x, j) => Math.abs(x - Number(expected[i][j])) / (sd[i] * sd[j]))),
    ),
  );
}
