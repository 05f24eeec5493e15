import { describe, expect, test } from "vitest";
import { gridPoints } from "../src/index.js";
import { codes, expectError, fit, fixed, line, noSlip, plane, prior } from "./support.js";

const flow = prior({ ...plane, ...fixed });

describe("data", () => {
  const rows = [
    { x: 0, y: 0, u: 1 },
    { x: 1, y: 0, u: null, v: 2 },
  ];
  const at = [{ x: 0.5, y: 0.5 }];

  test("may come as rows, as columns, or in steps", () => {
    const expected = flow.condition(rows).predict(at);
    const columns = { x: [0, 1], y: new Float64Array(2), u: [1, Number.NaN], v: [Number.NaN, 2] };
    expect(flow.condition(columns).predict(at)).toEqual(expected);
    expect(flow.condition([rows[0]]).condition([rows[1]]).predict(at)).toEqual(expected);
  });

  test("default to the problem's observations, once", () => {
    const model = prior({ ...plane, ...fixed, observations: rows });
    expect(
      [model, model.condition(), model.condition().condition()].map(({ report }) => report.readings),
    ).toEqual([0, 2, 2]);
  });

  test("are copied", () => {
    const columns = { x: Float64Array.of(0), y: Float64Array.of(0), u: Float64Array.of(1) };
    const model = flow.condition(columns);
    columns.u[0] = 5;
    model.observations.u[0] = 6;
    expect([...model.observations.u]).toEqual([1]);
  });

  test("may use names that objects inherit", () => {
    const model = fit({ inputs: ["toString"], outputs: ["constructor", "valueOf"], ...fixed }, [
      { toString: 0, valueOf: 1 },
    ]);
    expect(model.report.readings).toBe(1);
    expect(model.predict([{ toString: 0 }])[0].valueOf).toBeCloseTo(1, 3);
  });

  test.each([
    [[{ x: 0, u: 1 }], "missing-column", /no value for the input y/],
    [
      [
        { x: 0, y: 0, u: 1 },
        { x: 1, u: 1 },
      ],
      "invalid-data",
      /Row 2 has no value for y/,
    ],
    [[{ x: 0, y: 0, U: 1 }], "missing-column", /observe nothing.*Did you mean "u"/],
    [[{ x: 0, y: 0, u: "1" }], "invalid-data", /u in row 1 is of type string/],
    [[{ x: 0, y: Infinity, u: 1 }], "invalid-data", /y in row 1 is Infinity/],
    [[{ x: 0, y: 0, u: 1, u_sd: -1 }], "invalid-data", /u_sd in row 1 is negative/],
    [{ x: [0, 1], y: [0], u: [1, 1] }, "invalid-data", /"y" has 1 value, but "x" has 2/],
    [{ x: 0, y: 0, u: 1 }, "invalid-data", /list of one object/],
    [[null], "invalid-data", /list of objects/],
    ["x,y,u", "invalid-data", /list of objects/],
  ])("%j is refused", (data, code, message) => expectError(() => flow.condition(data), code, message));
});

test("no points give no predictions", () => {
  expect([flow.predict([]), flow.covariance([]), flow.leaveOneOut()]).toEqual([[], [], []]);
  expect(flow.condition([{ x: 0, y: 0, u: 1 }]).sample([])[0].u).toHaveLength(0);
});

test("options are checked", () => {
  const at = [{ x: 0, y: 0 }];
  expect(flow.predict(at, { quantities: ["v"], sd: false })).toEqual([{ x: 0, y: 0, v: 0 }]);
  expectError(() => flow.predict(at, { quantities: ["V"] }), "unknown-name", /Did you mean "v"/);
  expectError(() => flow.sample(at, { count: 0.5 }), "invalid-option", /whole number/);
  expectError(() => flow.sample(at, { count: 1e9 }), "limit", /batches/);
  expectError(() => gridPoints(flow, 1e5), "limit", /Take fewer/);
});

test("a singular point is named, and left out of grids", () => {
  const polar = prior({
    ...fixed,
    inputs: ["r", "p"],
    outputs: ["u", "v"],
    domain: { r: [0, 1], p: [0, 1] },
    equations: "Dr*u + u/r + 1/r*Dp*v = 0",
  });
  expectError(
    () => polar.predict([{ r: 0, p: 0.5 }]),
    "singular-point",
    /not defined at p = 0.5, r = 0, .* r = 0/,
  );
  expectError(() => polar.condition([{ r: 0, p: 0.5, u: 1 }]), "singular-point", /not defined/);
  expect([...gridPoints(polar, 3).r]).toEqual([0.5, 0.5, 0.5, 1, 1, 1]);
});

describe("a warning names", () => {
  const walled = { ...plane, ...fixed, modeVariance: 1, boundaries: noSlip("y = 0"), region: "y >= 0" };
  const inside = { x: 0, y: 1, u: 1 };

  test("a reading that contradicts a wall, which changes nothing", () => {
    const model = fit(walled, [inside, { x: 0.25, y: 0, u: 0.5, v: 0 }]);
    expect(model.report.warnings).toEqual([
      { code: "contradiction", message: expect.stringMatching(/u = 0.5 at x = 0.25, y = 0 contradicts/) },
    ]);
    expect(model.predict([{ x: 1, y: 1 }])).toEqual(fit(walled, [inside]).predict([{ x: 1, y: 1 }]));
    expect(codes(fit(walled, [inside, { x: 0.25, y: 0, u: 0.01 }]))).toEqual([]);
  });

  test("readings that contradict each other", () => {
    expect(
      codes(
        fit({ ...line, ...fixed, noise: 0 }, [
          { x: 0, f: 0 },
          { x: 0, f: 1 },
        ]),
      ),
    ).toContain("contradiction");
  });

  test("an observation outside the region, beyond rounding", () => {
    expect(codes(fit(walled, [inside, { x: 0, y: -0.5, u: 0 }]))).toEqual(["outside-region"]);
    expect(codes(fit(walled, [inside, { x: 0, y: -1e-6, u: 0 }]))).toEqual([]);
  });

  test("a column that was not used", () => {
    expect(flow.condition([{ ...inside, V: 1 }]).report.warnings).toEqual([
      { code: "unused-column", message: expect.stringContaining('"V"') },
    ]);
  });

  test("a prior that misses solutions", () => {
    expect(codes(prior({ ...plane, boundaries: noSlip("y*(y - 1) = 0"), modes: "none" }))).toEqual([
      "incomplete",
    ]);
  });
});

describe("the domain", () => {
  const domainOf = (problem, rows = []) => fit({ ...plane, ...fixed, ...problem }, rows).geometry.domain;
  const rows = [
    { x: 2, y: 0.2, u: 0 },
    { x: 5, y: 0.3, u: 0 },
  ];

  test("is the problem's, else holds the data and the walls", () => {
    expect(domainOf({ domain: { x: [-1, 1] } }, rows)).toEqual({ x: [-1, 1], y: [0.2, 0.3] });
    expect(domainOf({ boundaries: noSlip("(y - 0.1)*(y - 0.41) = 0") }, rows)).toEqual({
      x: [2, 5],
      y: [0.1, 0.41],
    });
    expect(domainOf({ boundaries: noSlip("(x - 500000)^2 + (y - 4000000)^2 = 4") })).toEqual({
      x: [499998, 500002],
      y: [3999998, 4000002],
    });
  });

  test("leaves room around an obstacle, and is never flat", () => {
    expect(domainOf({ boundaries: noSlip("x^2 + y^2 = 1"), region: "x^2 + y^2 >= 1" })).toEqual({
      x: [-3, 3],
      y: [-3, 3],
    });
    expect(domainOf({}, [rows[0]])).toEqual({ x: [1, 3], y: [-0.8, 1.2] });
  });

  test("has walls, a region and grids in the problem's order", () => {
    const model = prior({
      ...plane,
      inputs: ["y", "x"],
      domain: { x: [0, 2], y: [0, 1] },
      region: "x >= y",
      boundaries: noSlip("x = 2"),
    });
    const { walls, region } = model.geometry;
    expect([walls.length, walls[0].functions[0]([7, 2]), Math.sign(region[0]([1, 0]))]).toEqual([1, 0, -1]);
    expect(Object.values(gridPoints(model, 2)).map((column) => [...column])).toEqual([
      [0, 0, 1],
      [0, 2, 2],
    ]);
  });
});
