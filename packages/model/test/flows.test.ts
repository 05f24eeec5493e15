import { expect, test } from "vitest";
import { flows } from "./flows.js";
import { codes, fit, fixed, line, noSlip, observe, plane, prior, relativeError, scatter } from "./support.js";

test.each(Object.entries(flows))(
  "%s is learned from 200 noisy points",
  (_, { problem, box, inside, field, walls, limit }) => {
    const model = fit(problem, observe(field, scatter(box, 200, 1, inside), 0.005));
    expect(relativeError(model, field, scatter(box, 500, 2, inside))).toBeLessThan(limit);
    for (const row of model.predict(walls)) {
      for (const name of model.outputs) expect(Math.abs(row[name]) + row[`${name}_sd`]).toBeLessThan(1e-13);
    }
  },
);

test("without its mode, the paper's prior misses the flow through a channel", () => {
  const { problem, box, field } = flows.channel;
  const model = fit({ ...problem, ...fixed, modes: "none" }, observe(field, scatter(box, 60, 1)));
  expect(relativeError(model, field, scatter(box, 200, 2))).toBeGreaterThan(0.9);
});

test("a field that the prior cannot reach is told from noise", () => {
  const points = scatter({ x: [-1, 1], y: [-1, 1] }, 80, 1);
  const warnings = (field, noise) => codes(fit(plane, observe(field, points, noise)));
  expect(warnings(({ x, y }) => ({ u: x, v: y }), 0.005)).toContain("misfit");
  expect(warnings(({ x, y }) => ({ u: x, v: -y }), 1)).not.toContain("misfit");
});

test("an insulated rod can be constant", () => {
  const rod = { ...line, boundaries: { where: "x*(x - 1) = 0", holds: "Dx*f = 0" } };
  const field = () => ({ f: 300 });
  const model = fit(rod, observe(field, scatter({ x: [0.2, 0.6] }, 20, 1)));
  expect(relativeError(model, field, [{ x: 0 }, { x: 0.9 }, { x: 1 }])).toBeLessThan(1e-6);
});

test("a moving wall needs no mean", () => {
  const couette = {
    ...plane,
    boundaries: [...noSlip("y = 0"), { where: "y = 1", holds: ["u = 1", "v = 0"] }],
  };
  const [floor, lid] = prior(couette).predict([
    { x: 3, y: 0 },
    { x: 3, y: 1 },
  ]);
  expect([floor.u, floor.u_sd, lid.u, lid.u_sd, lid.v]).toEqual([0, 0, 1, 0, 0]);

  const field = ({ y }) => ({ u: y + 3 * y * (1 - y), v: 0 });
  const box = { x: [0, 2], y: [0, 1] };
  const model = fit(couette, observe(field, scatter(box, 40, 1), 0.005));
  expect(relativeError(model, field, scatter(box, 200, 2))).toBeLessThan(0.01);
});

test("a stream passes a cylinder in the open", () => {
  const problem = { ...plane, boundaries: { where: "x^2 + y^2 = 1", holds: "slip" } };
  const field = ({ x, y }) => {
    const r2 = x * x + y * y;
    return { u: 1 - (x * x - y * y) / r2 ** 2, v: (-2 * x * y) / r2 ** 2 };
  };
  const points = (count, seed) =>
    scatter({ x: [-4, 4], y: [-4, 4] }, count, seed, ({ x, y }) => Math.hypot(x, y) > 1);
  const model = fit(problem, observe(field, points(80, 1), 0.005));
  expect(relativeError(model, field, points(300, 2))).toBeLessThan(0.03);
  expect(relativeError(model, field, [{ x: 100, y: 50 }])).toBeLessThan(0.05);
  for (const { relative } of model.residuals()) expect(relative).toBeLessThan(1e-10);
});
