import { composeRational, reciprocal, weylAlgebra } from "@weylgp/algebra";
import { rational } from "@weylgp/rational";
import { describe, expect, test } from "vitest";
import {
  covarianceOf,
  KERNELS,
  matrixOf,
  R,
  Real,
  relativeError,
  scatter,
  sitesOf,
  thetaOf,
} from "./support.js";

const over = (text) => reciprocal({ numerator: R.parse(text), denominator: [] });
const whole = (text) => ({ numerator: R.parse(text), denominator: [] });
const WALLS = "x*(x - 1)*y*(y - 1)";
const FLOW = [[`Dy*${WALLS}`], [`-Dx*${WALLS}`]];
const MIXED = [
  ["x*Dy + 1", "Dx"],
  ["y^2*Dx*Dy - Dx + x", "0"],
  ["0", composeRational(over("2 + x"), whole("Dy^2 - 3"))],
  ["0", "0"],
];
const WEIGHTS = { weights: [rational(1n), rational("2/7")] };
const irregular = (p) => [[0, 1], [2], [3, 1, 0, 2], [1, 1]][p % 4];

test("Dirichlet walls give the closed form of Lange-Hegermann's Example 4.2", () => {
  const covariance = covarianceOf(undefined, [[WALLS]]);
  const points = scatter(5);
  const wall = ([x, y]) => x * (x - 1) * y * (y - 1);
  const expected = points.map((p) =>
    points.map((q) => wall(p) * wall(q) * Math.exp(-0.5 * ((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2))),
  );
  expect(relativeError(matrixOf(covariance, [1, 1, 1], sitesOf(points, [0])), expected)).toBeLessThan(1e-14);
});

test("latent processes are independent, and weights multiply their kernels", () => {
  const sites = sitesOf(scatter(4), [0, 1]);
  const columns = [0, 1].map((l) => MIXED.slice(0, 2).map((row) => [row[l]]));
  const [first, second] = columns.map((rows) => matrixOf(covarianceOf(undefined, rows), [1, 1, 2], sites));
  const expected = first.map((row, i) => row.map((x, j) => x + (2 / 7) * second[i][j]));
  expect(
    relativeError(matrixOf(covarianceOf(undefined, MIXED, WEIGHTS), [1, 1, 2], sites), expected),
  ).toBeLessThan(1e-14);
});

test("without latent processes every covariance is 0", () => {
  expect(matrixOf(covarianceOf(undefined, [[], []]), [1, 1, 1], sitesOf([[0, 1]], [0, 1]))).toEqual([
    [0, 0],
    [0, 0],
  ]);
});

describe("over several strips of irregular readings", () => {
  const covariance = covarianceOf(KERNELS.sum, MIXED, WEIGHTS);
  const theta = thetaOf(covariance);
  const points = scatter(261);
  const sites = sitesOf(points, irregular);
  const K = matrixOf(covariance, theta, sites);
  const n = K.length;
  const prepared = covariance.prepare(sites);

  test("entries match decimal.js", () => {
    const picked = [0, 2, 127, 128, 130, 259];
    const few = sitesOf(
      picked.map((p) => points[p]),
      (k) => irregular(picked[k]),
    );
    const rows = picked.flatMap((p) => irregular(p).map((_, r) => sites.offsets[p] + r));
    const actual = rows.map((i) => rows.map((j) => K[i][j]));
    expect(relativeError(actual, covariance.precise(theta, few, few, Real))).toBeLessThan(1e-14);
  });

  test("`lower` writes the lower triangle and nothing else", () => {
    const stride = n + 3;
    const data = new Float64Array(n * stride).fill(-7);
    covariance.at(theta).fill(prepared, prepared, { data, stride }, true);
    const wanted = (i, j) => (j <= i ? K[i][j] : -7);
    expect(data.findIndex((x, k) => x !== wanted(Math.floor(k / stride), k % stride))).toBe(-1);
  });

  test("a narrow block, which is filled column by column, is the same", () => {
    const narrow = matrixOf(covariance, theta, sites, sitesOf(points.slice(0, 3), irregular));
    const error = Math.max(...narrow.map((row, i) => Math.max(...row.map((x, j) => Math.abs(x - K[i][j])))));
    expect(error).toBeLessThan(1e-13);
  });

  test("`fillAtPoints` writes the entries within each point", () => {
    const data = new Float64Array(n * n).fill(Number.NaN);
    covariance.at(theta).fillAtPoints(prepared, { data, stride: n });
    for (const [p, start] of sites.offsets.slice(0, -1).entries()) {
      for (let i = start; i < sites.offsets[p + 1]; i++) {
        for (let j = start; j <= i; j++) expect(data[i * n + j]).toBeCloseTo(K[i][j], 12);
      }
    }
  });

  test("`diagonal` is the diagonal", () => {
    const out = new Float64Array(n).fill(Number.NaN);
    covariance.at(theta).diagonal(prepared, out);
    expect(out.findIndex((x, i) => !(Math.abs(x - K[i][i]) <= 1e-14 * x))).toBe(-1);
  });
});

describe.each(Object.entries({ ...KERNELS, "Matérn 1/2": { type: "matern", nu: 0.5 } }))("%s", (_, spec) => {
  const rows = spec.nu === 0.5 ? MIXED.map((_, i) => [`x + ${i}`, "y"]) : MIXED;
  const covariance = covarianceOf(spec, rows, WEIGHTS);
  const theta = thetaOf(covariance);
  const close = [
    [0.5, 0.5],
    [0.5, 0.5],
    [0.5 + 1e-9, 0.5],
    [0, 0],
    [1e-120, 1e-120],
  ];
  const few = sitesOf([...close, ...scatter(4)], irregular);
  const many = sitesOf(scatter(140), irregular);

  test.each([
    ["a triangle with coincident points", few, few, true],
    ["a wide block", few, many, false],
    ["a narrow block", many, few, false],
  ])("gradients match finite differences on %s", (_, first, second, lower) => {
    const stride = second.quantities.length;
    const weight = (i, j) => (lower && j > i ? Number.NaN : Math.sin(1 + 3 * i + 7 * j * j));
    const data = new Float64Array(first.quantities.length * stride).map((_, k) =>
      weight(Math.floor(k / stride), k % stride),
    );
    const objective = (k, step) =>
      matrixOf(covariance, theta.with(k, theta[k] * Math.exp(step)), first, second)
        .flat()
        .reduce((sum, x, at) => sum + (data[at] * x || 0), 0);
    const gradient = new Float64Array(theta.length).fill(1);
    const prepared = covariance.prepare(first);
    covariance
      .at(theta)
      .contract(prepared, lower ? prepared : covariance.prepare(second), { data, stride }, lower, gradient);
    const h = 1e-4;
    const expected = theta.map(
      (_, k) =>
        (8 * (objective(k, h) - objective(k, -h)) - (objective(k, 2 * h) - objective(k, -2 * h))) / (12 * h),
    );
    const scale = Math.max(...expected.map(Math.abs));
    for (const [k, slope] of expected.entries())
      expect(Math.abs(gradient[k] - 1 - slope)).toBeLessThan(1e-9 * scale);
  });

  test.each([1e-3, 1e-12])("beyond the reach for %d no correlation is larger", (tolerance) => {
    const reach = covariance.at(theta).reach(tolerance);
    const all = [0, 1, 2];
    const origin = sitesOf([[0.5, 0.5]], all);
    const outside = Array.from({ length: 48 }, (_, k) => {
      const angle = ((k % 16) * Math.PI) / 30;
      const direction = [Math.cos(angle), Math.sin(angle)];
      const length = Math.hypot(...direction.map((x, i) => (reach[i] < Infinity ? x : 0)));
      const stretch = (1 + Math.floor(k / 16) / 3) / length;
      return direction.map((x, i) => 0.5 + (reach[i] < Infinity ? x * stretch * reach[i] : k));
    }).filter((point) => point.every(Number.isFinite));
    const fades = !["periodic", "sum"].includes(spec.type);
    expect(reach.some(Number.isFinite)).toBe(fades);
    if (!fades) return;
    const far = sitesOf(outside, all);
    const [own, theirs] = [origin, far].map((s) => matrixOf(covariance, theta, s).map((row, i) => row[i]));
    const correlations = matrixOf(covariance, theta, origin, far).flatMap((row, i) =>
      row.map((x, j) => Math.abs(x) / Math.sqrt(own[i] * theirs[j]) || 0),
    );
    expect(Math.max(...correlations)).toBeLessThanOrEqual(tolerance);
  });
});

test("the reach of a plain squared exponential is tight", () => {
  const reach = covarianceOf(undefined, [["1"]])
    .at([5, 1, 3])
    .reach(Math.exp(-18));
  expect(reach[0]).toBeCloseTo(6, 1);
  expect(reach[1]).toBe(3 * reach[0]);
});

test("the reach holds at order 14 in three inputs", () => {
  // The part of the 14th derivative that lower ones do not explain, a Hermite polynomial, reaches farthest.
  const hermite = [135135, 945945, 945945, 315315, 45045, 3003, 91, 1].map((c, k) => `${c}*Dx^${2 * k}`);
  const rows = [[hermite.join(" + ")], ["Dx^7*Dy^7"], ["(Dx^2 + Dy^2 + Dz^2)^7"]];
  const covariance = covarianceOf(undefined, rows, {}, weylAlgebra(["x", "y", "z"]));
  const [reach] = covariance.at([1, 1, 1, 1]).reach(1e-10);
  const far = [
    [0, 0, 0],
    [reach, 0, 0],
    [reach * 0.6, reach * 0.8, 0],
  ];
  const K = matrixOf(covariance, [1, 1, 1, 1], sitesOf(far, [0, 1, 2]));
  const correlations = K.slice(0, 3).flatMap((row, i) =>
    row.map((x, j) => Math.abs(x) / Math.sqrt(K[i][i] * K[j][j])).slice(3),
  );
  expect(Math.max(...correlations)).toBeLessThan(1e-10);
  expect(Math.max(...correlations)).toBeGreaterThan(1e-13);
});

describe("walls", () => {
  const variances = (covariance, points) => {
    const out = new Float64Array(2 * points.length);
    covariance.at([1, 0.3, 0.3]).diagonal(covariance.prepare(sitesOf(points, [0, 1])), out);
    return [...out];
  };

  test.each([
    [0, 0],
    [500000.1, 4000000.7],
  ])("no-slip on a circle around (%d, %d) has variance 0", (a, b) => {
    const wall = `((x - ${a})^2 + (y - ${b})^2 - 0.49)^2`;
    const box = { lower: [a - 2, b - 2], upper: [a + 5, b + 2] };
    const covariance = covarianceOf(undefined, [[`Dy*${wall}`], [`-Dx*${wall}`]], { box });
    const circle = (radius) =>
      Array.from({ length: 200 }, (_, t) => [a + radius * Math.cos(t), b + radius * Math.sin(t)]);
    expect(new Set(variances(covariance, circle(0.7)))).toEqual(new Set([0]));
    expect(Math.min(...variances(covariance, circle(0.700001)))).toBeGreaterThan(0);
  });

  test("moving the square to map coordinates changes nothing", () => {
    const moved = FLOW.map(([text]) => [
      text.replace(/(?<!D)x/g, "(x - 500000)").replace(/(?<!D)y/g, "(y - 4000000)"),
    ]);
    const points = scatter(6).map((p) => p.map((x) => Math.round(x * 2 ** 20) / 2 ** 20));
    const box = { lower: [5e5, 4e6], upper: [5e5 + 1, 4e6 + 1] };
    const there = sitesOf(
      points.map(([x, y]) => [x + 5e5, y + 4e6]),
      [0, 1],
    );
    const expected = matrixOf(covarianceOf(undefined, FLOW), [1, 0.3, 0.3], sitesOf(points, [0, 1]));
    expect(
      relativeError(matrixOf(covarianceOf(undefined, moved, { box }), [1, 0.3, 0.3], there), expected),
    ).toBeLessThan(1e-13);
  });

  test("an envelope keeps them", () => {
    const envelope = { polynomial: R.parse("1 + x^2 + y^4"), power: 0.75 };
    const [u, v] = variances(covarianceOf(undefined, FLOW, { envelope }), [[1, 0.3]]);
    expect(u).toBe(0);
    expect(v).toBeGreaterThan(0);
  });
});

describe("an envelope", () => {
  const q = "1 + x^2 + x*y + y^2";
  const sites = sitesOf(scatter(4), [0, 1, 2]);
  const composed = MIXED.map((row) =>
    row.map((entry) => composeRational(typeof entry === "string" ? whole(entry) : entry, over(q))),
  );
  const expected = matrixOf(covarianceOf(undefined, composed), [1, 1, 2], sites);

  test.each([
    [q, 1],
    [`(${q})^2`, 0.5],
  ])("1/(%s)^%d is the operator composed with it", (text, power) => {
    const covariance = covarianceOf(undefined, MIXED, { envelope: { polynomial: R.parse(text), power } });
    expect(relativeError(matrixOf(covariance, [1, 1, 2], sites), expected)).toBeLessThan(1e-13);
    expect(relativeError(expected, covariance.precise([1, 1, 2], sites, sites, Real))).toBeLessThan(1e-13);
  });
});

describe("refusals", () => {
  test("a kernel too rough names the quantity and the smallest nu", () => {
    const spec = { type: "sum", terms: [{ type: "squared-exponential" }, { type: "matern", nu: 1.5 }] };
    expect(() => covarianceOf(spec, [["Dx"], ["Dx*Dy^2"]])).toThrow(
      expect.objectContaining({
        code: "kernel-too-rough",
        path: ["kernel", "terms", 1, "nu"],
        message: expect.stringMatching(/f2 takes derivatives of order 3.*nu = 3\.5/),
      }),
    );
  });

  test("only derivatives along a Matérn's own inputs count", () => {
    const rough = { type: "matern", nu: 0.5, inputs: ["x"] };
    const spec = { type: "product", factors: [rough, { type: "squared-exponential", inputs: ["y"] }] };
    expect(matrixOf(covarianceOf(spec, [["Dy^2"]]), [1, 1, 1, 1], sitesOf([[0, 0]], [0]))).toEqual([[3]]);
    expect(() => covarianceOf(spec, [["Dx"]])).toThrow(/nu = 1\.5/);
  });

  test("a pole is refused for the quantity that has it, and only for that", () => {
    const covariance = covarianceOf(undefined, MIXED);
    const pole = sitesOf([[-2, 1]], [2]);
    const error = expect.objectContaining({
      code: "singular-point",
      message: expect.stringContaining("f3 is not defined at x = -2, y = 1"),
    });
    expect(() => covariance.prepare(pole)).toThrow(error);
    expect(() => covariance.precise([1, 1, 1], pole, pole, Real)).toThrow(error);
    expect(matrixOf(covariance, [1, 1, 1], sitesOf([[-2, 1]], [0]))).toEqual([[6]]);
  });

  test("arguments of the wrong shape", () => {
    const covariance = covarianceOf(undefined, FLOW);
    expect(() => covariance.at([1, 1])).toThrow(/variance, lengthscale.x, lengthscale.y/);
    expect(() => covariance.at([1, 0, 1])).toThrow(RangeError);
    expect(() => covariance.prepare(sitesOf([[1]], [0]))).toThrow(/2 coordinates/);
    expect(() => covariance.prepare(sitesOf([[1, Number.NaN]], [0]))).toThrow(/finite/);
    expect(() => covariance.prepare(sitesOf([[1, 1]], [2]))).toThrow(/quantity below 2/);
    expect(() => covarianceOf(undefined, [["1"], ["1", "x"]])).toThrow(/1 operators for f2/);
    expect(() => covarianceOf(undefined, [[weylAlgebra(["y", "x"]).one]])).toThrow(TypeError);
  });
});
