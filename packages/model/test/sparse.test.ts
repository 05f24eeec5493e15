import { randomLcg } from "d3-random";
import { describe, expect, test } from "vitest";
import { loadModel, predictFrames } from "../src/index.js";
import { ConstrainedModel } from "../src/model/model.js";
import { readData } from "../src/readings/table.js";
import { taskOf } from "../src/recipes/fit-model.js";
import { learnStated, statedRecipe } from "../src/recipes/stated/recipe.js";
import { sparseRecipe } from "../src/sparse/recipe.js";
import { difference, fit, line, observe, plane, relativeError, scatter, slope, space } from "./support.js";

const SQUARE = { x: [0, 1], y: [0, 1] };
const sparse = { ...plane, solver: "sparse" };
const codes = (model) => model.report.warnings.map(({ code }) => code);

/** The curl of `amplitude` times waves of many lengths. */
function eddies(highest, seed = 0.3, amplitude = (_x, _y) => 1) {
  const uniform = randomLcg(seed);
  const waves = Array.from({ length: 25 }, () => [
    4 * (highest / 4) ** uniform(),
    7 * uniform(),
    7 * uniform(),
  ]);
  const psi = (x, y) =>
    amplitude(x, y) *
    waves.reduce(
      (sum, [k, angle, phase]) =>
        sum + Math.sin(k * (x * Math.cos(angle) + y * Math.sin(angle)) + phase) / k ** 2,
      0,
    );
  return ({ x, y }) => ({ u: slope((t) => psi(x, t), y, 1e-4), v: -slope((t) => psi(t, y), x, 1e-4) });
}

const largest = (values) => Math.max(...Array.from(values, Math.abs));

describe("a rough flow with nothing given but the law", () => {
  const field = eddies(90);
  const problem = { ...plane, derived: { divergence: "Dx*u + Dy*v", vorticity: "Dx*v - Dy*u" } };
  const positions = scatter(SQUARE, 1500, 0.1);
  const data = observe(field, positions, 0.03);
  data[700].u += 0.5;
  const model = fit(problem, data);
  const points = scatter(SQUARE, 60, 0.8);
  const predicted = model.predict(points);

  test("is fitted by splines, without its bad vector", () => {
    expect(model.report.solver).toBe("sparse");
    expect(model.report.choice).toMatch(/rough.*splines of degree/);
    expect(model.report.outliers.map(({ row }) => row)).toEqual([700]);
    expect(relativeError(model, field, points)).toBeLessThan(0.04);
    for (const { coverage } of model.leaveOneOut()) expect(coverage).toBeCloseTo(0.95, 1.3);
  });

  test("has samples without divergence, between the points too", () => {
    const h = 1e-6;
    const around = points.flatMap(({ x, y }) => [
      { x: x + h, y },
      { x: x - h, y },
      { x, y: y + h },
      { x, y: y - h },
    ]);
    const [{ u, v, vorticity }] = model.sample(around);
    const divergence = points.map(
      (_, p) => (u[4 * p] - u[4 * p + 1] + v[4 * p + 2] - v[4 * p + 3]) / (2 * h),
    );
    expect(largest(divergence)).toBeLessThan(1e-6 * largest(vorticity));
  });

  test("is the same after saving, and with its hyperparameters passed on", () => {
    expect(loadModel(model.save()).predict(points)).toEqual(predicted);
    const kept = fit(problem, data, { hyperparameters: model.hyperparameters });
    expect(kept.report.hyperparameters.find(({ name }) => name === "spectrum.3")).toMatchObject({
      source: "kept",
    });
    expect(difference(kept.predict(points), predicted, ["u", "v"])).toBeLessThan(0.02);
  });

  test("predicts other frames, with or without a shared factorization", () => {
    const fields = [0.4, 0.5, 0.6, 0.7].map((seed) => eddies(90, seed));
    const frames = fields.map((own, k) =>
      observe(own, k === 2 ? scatter(SQUARE, 1400, 0.2) : positions, 0.03),
    );
    frames[3][5].v = frames[3][6].v = -9999;
    const left = [];
    const options = { quantities: ["u", "v"], onOutliers: (...counts) => left.push(counts) };
    const results = [...predictFrames(model, [...frames, frames[0], frames[1]], points, options)];
    expect(left).toEqual([[3, 2]]);
    for (const [k, own] of fields.entries()) {
      const truth = points.map((point) => own(point).u);
      expect(Math.hypot(...truth.map((u, p) => u - results[k].u[p])) / Math.hypot(...truth)).toBeLessThan(
        0.08,
      );
    }
    expect(results[1].u_sd).toEqual(results[0].u_sd);
    expect(results[2].u_sd).not.toEqual(results[0].u_sd);
    for (const k of [0, 1])
      expect(largest(results[4 + k].v.map((v, p) => v - results[k].v[p]))).toBeLessThan(1e-10);
  });
});

test("an outlier among just enough readings does not change the kind of prior", () => {
  const data = observe(eddies(120), scatter(SQUARE, 750, 0.1), 0.02);
  const { report } = fit(plane, data.with(7, { ...data[7], u: 1e3 }));
  expect(report.solver).toBe("sparse");
  expect(report.outliers).toMatchObject([{ row: 7, quantity: "u" }]);
});

describe("a smooth field", () => {
  const taskFor = (problem, field, count) => {
    const data = observe(field, scatter({ x: [0, 1] }, count, 0.1), 0.05);
    const { specification } = ConstrainedModel.mixtureOf(fit(problem)).fit;
    return taskOf(specification, readData(data, specification.listed).columns, {});
  };

  test("is left to the kernels, with the noise that the splines found", () => {
    const handedOn = sparseRecipe.fit(
      taskFor(line, ({ x }) => ({ f: Math.sin(5 * x) }), 1600),
      (task) => task,
    );
    // The noise is a twentieth of the field's root mean square.
    const size = Math.sqrt(1 / 2 - Math.sin(10) / 20);
    expect(Object.values(handedOn.unexplained)).toEqual([expect.closeTo(0.05 * size, 2.5)]);
  });

  test("spares a kernel its restarts only if the first start leaves no more than that", () => {
    const problem = { ...line, kernel: "squared-exponential" };
    const task = taskFor(problem, ({ x }) => ({ f: Math.sin(5 * x) }), 200);
    const [first, restarted] = [{ restarts: 0 }, {}].map((effort) => learnStated(task, undefined, effort));
    const { name, value } = first.estimates.find((own) => own.name.startsWith("noise"));
    const given = (level) => statedRecipe.fit({ ...task, unexplained: { [name]: level } }).members[0];
    expect(first.estimates).not.toEqual(restarted.estimates);
    expect(given(value).estimates).toEqual(first.estimates);
    expect(given(value / 2).estimates).toEqual(restarted.estimates);
  });
});

const corners = [
  [0.4, 0.35],
  [0.65, 0.4],
  [0.5, 0.65],
];
const alongTriangle = (t) =>
  corners.map(([x, y], k) => ({
    x: x + t * (corners[(k + 1) % 3][0] - x),
    y: y + t * (corners[(k + 1) % 3][1] - y),
  }));

test.each([
  ["y*(y - 1) = 0", (_, y) => (4 * y * (1 - y)) ** 2, [0, 1].map((y) => ({ x: 0.37, y })), () => true],
  [
    "y = sin(3*x)/5",
    (x, y) => (y - Math.sin(3 * x) / 5) ** 2,
    [0.2, 0.8].map((x) => ({ x, y: Math.sin(3 * x) / 5 })),
    ({ x, y }) => y > Math.sin(3 * x) / 5,
  ],
  [
    {
      polyline: [
        [-1, 0],
        [0.5, 0],
        [2, 0],
      ],
    },
    (_, y) => y * y,
    [0.2, 0.8].map((x) => ({ x, y: 0 })),
    () => true,
  ],
])("samples stick to the wall %j", (where, amplitude, onWall, isInside) => {
  const field = eddies(25, 0.3, amplitude);
  const model = fit(
    { ...sparse, boundaries: [{ where, holds: "no-slip" }] },
    observe(field, scatter(SQUARE, 400, 0.1, isInside), 0.02),
  );
  expect(relativeError(model, field, scatter(SQUARE, 100, 0.8, isInside))).toBeLessThan(0.03);
  for (const { u, v } of model.sample(onWall, { count: 2 }))
    expect(largest([...u, ...v])).toBeLessThan(1e-10);
});

test("samples have no flux through a polygon, whatever the readings, and are saved with it", () => {
  const problem = { ...sparse, boundaries: [{ where: { polygon: corners }, holds: "slip" }] };
  const model = fit(
    problem,
    observe(
      eddies(10),
      scatter(SQUARE, 200, 0.1, ({ x, y }) => Math.hypot(x - 0.5, y - 0.5) > 0.25),
      0.05,
    ),
  );
  const onWall = alongTriangle(0.3);
  const [{ u, v }] = model.sample(onWall);
  const fluxes = alongTriangle(0.8).map(({ x, y }, k) => u[k] * (y - onWall[k].y) - v[k] * (x - onWall[k].x));
  expect(largest(fluxes)).toBeLessThan(1e-9 * largest(u));
  expect(loadModel(model.save()).predict(onWall)).toEqual(model.predict(onWall));
});

test("a reading that a wall forbids is named", () => {
  const data = [
    ...observe(({ x }) => ({ f: Math.sin(9 * x) }), scatter({ x: [0, 1] }, 100, 0.1), 0.01),
    { x: 0, f: 0.5 },
  ];
  const problem = {
    ...line,
    solver: "sparse",
    noise: 0.01,
    outliers: "keep",
    boundaries: [{ where: "x = 0", holds: "f = 0" }],
  };
  expect(codes(fit(problem, data))).toContain("contradiction");
});

test("missing outputs follow from the law, and a reading's own noise weighs it", () => {
  const field = eddies(15);
  const data = observe(field, scatter(SQUARE, 400, 0.1), 0.01).map(({ x, y, u, v }, k) =>
    k % 10 === 0 ? { x, y, u: u + 0.3, u_sd: 10 } : x > 0.4 && x < 0.6 ? { x, y, u } : { x, y, u, v },
  );
  const model = fit({ ...sparse, outliers: "keep" }, data);
  expect(relativeError(model, field, scatter({ x: [0.4, 0.6], y: [0, 1] }, 50, 0.8))).toBeLessThan(0.03);
});

test("outputs that nothing ties have their own spectra, and derived quantities follow", () => {
  const field = ({ x }) => ({ p: 1e5 + 300 * Math.sin(4 * x), c: 1e-4 * Math.sin(60 * x) });
  const data = scatter({ x: [0, 1] }, 400, 0.1).map(({ x }, k) => {
    const [{ p, c }, error] = [field({ x }), 0.01 * Math.sin(k * k)];
    return { x, p: p + 300 * error, c: c + 1e-4 * error };
  });
  const model = fit(
    { inputs: ["x"], outputs: ["p", "c"], derived: { slope: "Dx*p" }, solver: "sparse" },
    data,
  );
  for (const row of model.predict(scatter({ x: [0.1, 0.9] }, 20, 0.8))) {
    expect(Math.abs(row.p - field(row).p)).toBeLessThan(3);
    expect(Math.abs(row.c - field(row).c)).toBeLessThan(1e-6);
    expect(Math.abs(row.slope - 1200 * Math.cos(4 * row.x))).toBeLessThan(50);
  }
});

test("a flow in space is reproduced", () => {
  const cube = { ...SQUARE, z: [0, 1] };
  const field = ({ x, y, z }) => ({
    u: Math.sin(3 * z) + Math.cos(2 * y),
    v: Math.sin(2 * x),
    w: Math.cos(3 * x + y),
  });
  const model = fit({ ...space, solver: "sparse" }, observe(field, scatter(cube, 40, 0.1), 0.02));
  expect(relativeError(model, field, scatter(cube, 50, 0.8))).toBeLessThan(0.12);
});

test.each([
  [{ kernel: { type: "matern", nu: 2.5 } }, {}, /cannot take "kernel"/],
  [{ precision: 30 }, {}, /float64/],
  [{}, { lengthscale: 1 }, /cannot keep lengthscale/],
  [{}, { "spectrum.0": 1 }, /kept whole, but spectrum.1 is missing/],
])("what the sparse solver cannot honour is refused: %j %j", (keys, hyperparameters, message) => {
  expect(() =>
    fit({ ...sparse, ...keys }, observe(eddies(9), scatter(SQUARE, 20, 0.1)), { hyperparameters }),
  ).toThrow(message);
});
