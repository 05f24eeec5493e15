import { describe, expect, test } from "vitest";
import { difference, fit, fixed, noSlip, observe, plane, scatter, space } from "./support.js";

describe("the order of inputs and outputs changes nothing", () => {
  const torus = "(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)";
  const field = ({ x, y, z }) => ({ u: y + z * z, v: -x, w: Math.sin(x + y) });
  const inBall = { x: [-0.5, 0.5], y: [-0.5, 0.5], z: [-0.5, 0.5] };
  const cases = [
    ["slip in a ball", [{ where: "x^2 + y^2 + z^2 = 1", holds: "slip" }], inBall],
    ["no-slip in a pipe", noSlip("x^2 + y^2 = 1"), inBall],
    ["slip in a torus", [{ where: torus, holds: "slip" }], { ...inBall, x: [1.5, 2.5] }],
  ];
  const names = ["u", "v", "w", "u_sd", "v_sd", "w_sd"];
  const reversed = { inputs: ["z", "y", "x"], outputs: ["w", "u", "v"] };

  test.each(cases)("%s, learned", (_, boundaries, box) => {
    const [rows, points] = [observe(field, scatter(box, 10, 1), 0.01), scatter(box, 10, 2)];
    const [first, second] = [{}, reversed].map((order) => fit({ ...space, boundaries, ...order }, rows));
    expect(difference(second.predict(points), first.predict(points), names)).toBeLessThan(1e-8);
    expect(second.sample(points)).toEqual(first.sample(points));
  });

  test("lists of length scales and noise follow the problem's order", () => {
    const [rows, points] = [observe(field, scatter(inBall, 5, 1)), scatter(inBall, 2, 2)];
    const first = fit(
      { ...space, kernel: { lengthscale: [1, 2, 3], variance: 1 }, noise: [0.1, 0.2, 0.3] },
      rows,
    );
    const second = fit(
      { ...space, ...reversed, kernel: { lengthscale: [3, 2, 1], variance: 1 }, noise: [0.3, 0.1, 0.2] },
      rows,
    );
    expect(second.hyperparameters).toMatchObject({ "lengthscale.z": 3, "noise.w": 0.3, "noise.u": 0.1 });
    expect(second.predict(points)).toEqual(first.predict(points));
    expect(Object.keys(second.predict(points)[0]).join()).toBe("z,y,x,w,w_sd,u,u_sd,v,v_sd");
    expect(second.covariance(points, { quantities: first.outputs })).toEqual(first.covariance(points));
    expect(second.covariance(points)[3][3]).toBeCloseTo(first.predict(points)[1].w_sd ** 2, 12);
  });

  test("nor do their names, so that a ball has no favoured direction", () => {
    const ball = fit({ ...space, ...fixed, boundaries: cases[0][1] });
    const [alongX, alongZ] = ball.predict([
      { x: 0.5, y: 0, z: 0 },
      { x: 0, y: 0, z: 0.5 },
    ]);
    expect(alongX.u_sd / alongZ.w_sd).toBeCloseTo(1, 12);
    expect(alongX.v_sd / alongZ.u_sd).toBeCloseTo(1, 12);
  });
});

/** Problems in the coordinates (X, Y), which are given as expressions. */
const walled = {
  channel: (_, Y) => ({ ...plane, boundaries: noSlip(`${Y}^2 = 4`) }),
  "cylinder in a channel": (X, Y) => ({ ...plane, boundaries: noSlip(`${Y}^2 = 4`, `${X}^2 + ${Y}^2 = 1`) }),
  "insulated strip": (X) => ({
    inputs: ["x", "y"],
    outputs: ["u"],
    boundaries: { where: `${X}^2 = 9`, holds: "Dx*u = 0" },
  }),
};
const points = (count, seed) =>
  scatter({ x: [-3, 3], y: [-2, 2] }, count, seed, ({ x, y }) => Math.hypot(x, y) > 1);
const wavy = ({ x, y }) => ({
  u: (4 - y * y) * (1 + 0.3 * y * Math.sin(x)) * (1 - Math.exp(1 - x * x - y * y)),
});
const rows = observe(wavy, points(40, 1), 0.02);

describe.each(Object.entries(walled))("the %s", (_, problem) => {
  test.each([
    ["given", fixed],
    ["learned", {}],
  ])("moves to map coordinates, with hyperparameters %s", (_, given) => {
    const move = (some) => some.map((row) => ({ ...row, x: row.x + 500000, y: row.y + 4000000 }));
    const home = fit({ ...problem("x", "y"), ...given }, rows).predict(points(20, 2));
    const away = fit({ ...problem("(x - 500000)", "(y - 4000000)"), ...given }, move(rows)).predict(
      move(points(20, 2)),
    );
    expect(difference(away, home, ["u", "u_sd"])).toBeLessThan(1e-5);
  });

  test.each([1e-6, 1e3])("fits alike with a unit of %d", (unit) => {
    const scale = (some) =>
      some.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value * unit])));
    const plain = fit(problem("x", "y"), rows).predict(points(20, 2));
    const scaled = fit(problem(`(x/${unit})`, `(y/${unit})`), scale(rows)).predict(scale(points(20, 2)));
    expect(difference(scaled, scale(plain), ["u", "u_sd"])).toBeLessThan(1e-3);
  });
});
