import { expect, test } from "vitest";
import { fit, prior } from "../src/index.js";
import { plotModel, pointAt, vectorAt } from "../src/plot.js";

const KERNEL = { kernel: { lengthscale: 1, variance: 1 }, noise: 1e-5 };

const flow = fit({
  inputs: ["x", "y"],
  outputs: ["u", "v"],
  domain: { x: [-3, 3], y: [-2, 2] },
  region: "x^2 + y^2 >= 1",
  equations: ["Dx*u + Dy*v = 0"],
  boundaries: [{ where: "x^2 + y^2 = 1", holds: "slip" }],
  derived: { vorticity: "Dx*v - Dy*u" },
  ...KERNEL,
  observations: [{ x: 2, y: 1, u: 1, v: -0.5 }],
});

test("a posterior is drawn with its boundary, its solid and its observation", () => {
  const { svg, panels } = plotModel(flow);
  for (const key of ["streamlines", "boundary", "outside the region"]) expect(svg).toContain(`>${key}<`);
  const [{ at, tip }] = panels[0].marks;
  const found = { ...pointAt(panels[0], at), ...vectorAt(panels[0], at, tip) };
  expect(Object.values(found)).toEqual([2, 1, 1, -0.5].map((value) => expect.closeTo(value, 9)));
});

test("derived quantities, samples and another domain can be asked for", () => {
  const options = { quantities: ["vorticity"], domain: { x: [1, 5] }, samples: 1, resolution: 10 };
  const { svg, panels } = plotModel(flow, options);
  expect(panels).toMatchObject([
    {
      quantities: ["vorticity"],
      domain: [
        [1, 5],
        [-2, 2],
      ],
    },
  ]);
  expect(plotModel(flow, options).svg).toBe(svg);
  expect(plotModel(flow, { ...options, seed: 1 }).svg).not.toBe(svg);
  expect(() => plotModel(flow, { domain: { z: [0, 1] } })).toThrow(/"z" is not a choice for domain/);
});

test("the band of a prior has the kernel's width", () => {
  const curve = prior({ inputs: ["t"], outputs: ["f"], kernel: { lengthscale: 1, variance: 100 } });
  const [low, high] = plotModel(curve).panels[0].range;
  expect([low < -19.6, low > -25, high > 19.6, high < 25]).toEqual([true, true, true, true]);
});

test("a prior of tangent fields is drawn on a sphere, and any other on a slice", () => {
  const space = { inputs: ["x", "y", "z"], outputs: ["u", "v", "w"], ...KERNEL };
  const kindOf = (equation) => plotModel(prior({ ...space, equations: [equation] })).panels[0].kind;
  expect(["x*u + y*v + z*w = 0", "Dx*u + Dy*v + Dz*w = 0"].map(kindOf)).toEqual(["sphere", "map"]);
});

test("a point where the field is not defined leaves a gap", () => {
  const model = prior({
    inputs: ["x"],
    outputs: ["f"],
    domain: { x: [-1, 1] },
    mean: { f: "1/x" },
    ...KERNEL,
  });
  expect(() => model.predict([{ x: 0 }])).toThrow(/not defined/);
  const [, mean] = /<path d="([^"]*)"[^>]* class="mean"/.exec(plotModel(model, { samples: 1 }).svg);
  expect(mean.match(/M/g)).toHaveLength(2);
});
