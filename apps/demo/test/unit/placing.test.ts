import fc from "fast-check";
import { expect, test } from "vitest";
import { inputsAt, movedTo, pointedAt } from "../../src/editing/placing";

const BOX = { left: 0, top: 0, width: 400, height: 400, at: {}, range: [0, 1], marks: [] };

test("an observation has the digits that its pixel is worth, also far from the origin", () => {
  const domain = [
    [5e5, 5e5 + 1],
    [0, 1e-6],
  ];
  const panel = { ...BOX, kind: "map", axes: ["x", "y"], domain, quantities: ["f"], at: { z: 3 } };
  expect(inputsAt(panel, [133.3, 100])).toEqual({ x: 500000.333, y: 7.5e-7, z: 3 });
  expect(movedTo(panel, { x: 0, y: 0, z: 3.1, f: 2 }, [900, 400])).toEqual({ x: 500001, y: 0, z: 3.1, f: 2 });
});

test.each([1, 0.02, 6371])(
  "on a sphere of radius %d, rounded vectors are tangent and keep their length",
  (radius) => {
    const panel = {
      ...BOX,
      kind: "sphere",
      axes: ["x", "y", "z"],
      domain: [0, 1, 2].map(() => [-radius, radius]),
      quantities: ["u", "v", "w"],
      arrowScale: 60,
      view: { azimuth: -55, elevation: 28 },
    };
    const pixel = fc.tuple(fc.integer({ min: 90, max: 310 }), fc.integer({ min: 90, max: 310 }));
    const speed = ({ u, v, w }) => Math.hypot(u, v, w);
    const property = fc.property(pixel, pixel, (from, to) => {
      const drawn = pointedAt(panel, inputsAt(panel, from), from, [from[0] + 50, from[1] - 30]);
      const moved = movedTo(panel, drawn, to);
      for (const { x, y, z, u, v, w } of [drawn, moved])
        expect((x * u + y * v + z * w) / radius).toBeCloseTo(0, 12);
      expect(speed(drawn)).toBeGreaterThan(0.9);
      expect(speed(moved)).toBeCloseTo(speed(drawn), 1);
    });
    fc.assert(property, { seed: 1 });
  },
);
