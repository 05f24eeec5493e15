import { expect, test } from "vitest";
import { deriveLaw } from "../src/index.js";
import { at, described, example, fieldAt, flow, integrate, scalar } from "./support.js";

const channel = [["y*(y - 1) = 0", "no-slip"]];

test.each([
  ["a channel", flow(channel), ["y^2 - y", "0"]],
  ["a pipe", example("boundaries/pipe-no-slip"), ["0", "0", "x^2 + y^2 - 1"]],
  ["a torus", example("boundaries/torus-slip"), ["y", "-x", "0"]],
  ["an annulus with slip", flow([["(x^2 + y^2 - 1)*(x^2 + y^2 - 4) = 0", "slip"]]), ["y", "-x"]],
  ["a channel of irrational width", flow([["y^2 = 2", "no-slip"]]), ["y^2 - 2", "0"]],
])("%s gets its one mode", (_, problem, field) => {
  expect(described(problem)).toMatchObject({
    modes: [{ field, origin: "polynomial" }],
    completeness: { status: "complete" },
  });
});

test.each([0, 0.4])("the fluxes on both sides of a cylinder at height %d are free", (height) => {
  const { modes, envelope, singularities } = deriveLaw(
    flow([
      ["y^2 = 4", "no-slip"],
      [`x^2 + (y - ${height})^2 = 1`, "no-slip"],
    ]),
  );
  const [[a, b], [c, d]] = modes.map(({ field: [u] }) =>
    [
      [-2, height - 1],
      [height + 1, 2],
    ].map(([from, to]) => integrate((y) => at(u, [0, y]), from, to)),
  );
  expect(modes.map(({ origin }) => origin)).toEqual(Array(4).fill("glued"));
  expect(Math.abs(a * d - b * c) / Math.hypot(a, b) / Math.hypot(c, d)).toBeGreaterThan(0.3);
  for (const { field } of modes) expect(fieldAt(field, [0.6, `${height * 10 + 8}/10`])).toEqual([0, 0]);
  expect([envelope.degree, singularities]).toEqual([4, []]);
});

test("flux passes a sphere in a pipe, although a polynomial swirl is missing too", () => {
  const { modes } = deriveLaw(example("hard/sphere-in-pipe"));
  const fluxes = modes.map(({ field: [, , w] }) => Math.abs(integrate((r) => r * at(w, [r, 0, 0]), 1, 2)));
  expect(modes.map(({ origin }) => origin)).toEqual(["polynomial", "glued", "glued"]);
  expect(fluxes[0]).toBe(0);
  expect(fluxes[1]).toBeGreaterThan(1e-3);
});

test("walls that meet outside the domain leave a gap, unless the domain only zooms in", () => {
  const nozzle = deriveLaw(flow([["y^2 = (1 - x/4)^2", "no-slip"]], { domain: { x: [0, 2], y: [-1, 1] } }));
  expect(Math.abs(integrate((y) => at(nozzle.modes[0].field[0], [0, y]), -1, 1))).toBeGreaterThan(1e-3);
  expect(nozzle.singularities.map((numerator) => at({ numerator, denominator: [] }, [4, 0]))).toEqual([0]);
  expect(
    deriveLaw(flow([["x*(x - 1)*y*(y - 1) = 0", "slip"]], { domain: { x: [0.2, 0.8], y: [0, 1] } })).modes,
  ).toEqual([]);
});

test("a flux that no rational function carries is not passed off as complete", () => {
  const { completeness } = described(flow([["y^2 = 1 + x^2", "no-slip"]]));
  expect(completeness).toMatchObject({
    status: "unknown",
    reason: expect.stringContaining("separate sheets"),
  });
});

test("a growing number of missing solutions is reported as incomplete", () => {
  const bands = { ...example("paper/sphere"), boundaries: [{ where: "z^2 = 1/4", holds: "no-slip" }] };
  expect(described(bands).completeness).toMatchObject({
    status: "incomplete",
    reason: expect.stringContaining("keeps growing"),
  });
});

test("modes: none gives the paper's prior, and says what it misses", () => {
  for (const problem of [flow(channel), example("boundaries/cylinder-in-channel")]) {
    expect(described({ ...problem, modes: "none" })).toMatchObject({
      modes: [],
      completeness: { status: "incomplete" },
    });
  }
});

test("given modes are kept, and count towards completeness only if they fill the gap", () => {
  const status = (mode) => described(flow(channel, { modes: [mode] })).completeness.status;
  expect(status({ u: "y*(1 - y)" })).toBe("complete");
  expect(status({ u: "y*(1 - y)*(1 - 2*y)" })).toBe("incomplete");
});

test("a supplied parametrization is used as it is, and its gaps are noticed", () => {
  const law = described(scalar([["x = 0", "f = 0"]], { parametrization: [["2*x^2"]], weights: [3] }));
  expect(law).toMatchObject({
    parametrization: [["2*x^2"]],
    weights: [3],
    completeness: { status: "incomplete" },
  });
});

test("constant solutions are listed", () => {
  const constants = (problem) => deriveLaw(problem).constants.map(String);
  expect(constants(example("boundaries/neumann-interval"))).toEqual(["1"]);
  expect(constants(flow([["y = x", "slip"]]))).toEqual(["1,1"]);
  expect(constants(flow(channel))).toEqual([]);
});

test("round walls are found however they are written", () => {
  const { roundWalls } = deriveLaw(
    flow([["y*((x - 3)^2 + 4*(y - 2)^2 - 4)*(x^2 - y - 9) = 0", "slip"]], { modes: "none" }),
  );
  expect(roundWalls.map(({ level, centre }) => `${level} about ${centre}`)).toEqual([
    "1/4*x^2 + y^2 - 3/2*x - 4*y + 25/4 about 3,2",
  ]);
});

test("one glued profile in a narrow gap is the parabola of viscous flow", () => {
  const { modes } = deriveLaw(flow([["(x^2 + (y - 1.01)^2 - 1)*(x^2 + (y + 1.01)^2 - 1) = 0", "no-slip"]]));
  const peakOverMean = ({ field: [u] }) =>
    (0.02 * at(u, [0, 0])) / integrate((y) => at(u, [0, y]), -0.01, 0.01, 20);
  expect(modes.map(peakOverMean)).toEqual([expect.closeTo(2, 1), expect.closeTo(1.5, 1)]);
});

test("a glued mode runs along walls that allow slip", () => {
  const { modes } = deriveLaw(
    flow([
      ["y = 0", "slip"],
      ["x^2 + (y - 2)^2 = 1", "slip"],
    ]),
  );
  const [floor, middle, cylinder] = [0, 0.5, 1].map((y) => at(modes[0].field[0], [0, y]));
  expect(Math.min(floor / middle, cylinder / middle)).toBeGreaterThan(0.4);
});

test.each([
  ["with a wall", [["x^2 + y^2 = 1", "normal(u, v) = 0"]]],
  ["without one", []],
])("a curl-free field can circulate around a hole %s", (_, walls) => {
  const { modes, singularities } = deriveLaw(
    flow(walls, { equations: "Dx*v = Dy*u", region: "x^2 + y^2 >= 1" }),
  );
  const circulation = ({ field: [u, v] }) =>
    integrate(
      (t) =>
        at(v, [Math.cos(t), Math.sin(t)]) * Math.cos(t) - at(u, [Math.cos(t), Math.sin(t)]) * Math.sin(t),
      0,
      2 * Math.PI,
      20,
    );
  expect(Math.hypot(...modes.map(circulation))).toBeCloseTo(2 * Math.PI, 10);
  expect(singularities.map(String)).toEqual(["x^2 + y^2"]);
});

test("a hole gets no singular modes where they are no finite set, or a wall forbids them", () => {
  const region = "x^2 + y^2 >= 1";
  expect(deriveLaw(scalar([], { region })).modes).toEqual([]);
  expect(deriveLaw(flow([["x^2 + y^2 = 1", "no-slip"]], { region })).modes).toEqual([]);
});

test("a wedge gets its flux from a domain, and asks for one", () => {
  const wedge = [["4*y^2 = x^2", "no-slip"]];
  expect(described(flow(wedge)).completeness.reason).toContain('give its "domain"');
  expect(described(flow(wedge, { domain: { x: [1, 4] } })).modes[0].origin).toBe("glued");
  expect(described(flow(wedge, { region: "x >= 1" })).modes[0].origin).toBe("glued");
});
