import { expect, test } from "vitest";
import { buriedMagnets, cylinderWake, kirschStress } from "../../src/gallery/simulate";

const slope = (field, point) => (name, input) => {
  const at = (shift) => field({ ...point, [input]: point[input] + shift })[name];
  return (at(1e-4) - at(-1e-4)) / 2e-4;
};
const POINTS = [
  { x: 1.3, y: 0.4, z: 0.2 },
  { x: -1.1, y: -1.2, z: 0.7 },
];
const RIM = [0.3, 2, 4].map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) }));
const expectZeros = (values) => expect(Math.max(...values.map(Math.abs))).toBeLessThan(1e-5);

test("the wake has no divergence and sticks to the cylinder and the walls", () => {
  expectZeros(POINTS.map((point) => slope(cylinderWake, point)).map((d) => d("u", "x") + d("v", "y")));
  expectZeros(
    [...RIM, { x: 3, y: 2 }, { x: 0, y: -2 }].flatMap((point) => Object.values(cylinderWake(point))),
  );
});

test("the plate is in equilibrium, its rim is free, and the stress triples there", () => {
  for (const d of POINTS.map((point) => slope(kirschStress, point))) {
    expectZeros([d("sxx", "x") + d("sxy", "y"), d("sxy", "x") + d("syy", "y")]);
  }
  for (const { x, y } of RIM) {
    const { sxx, syy, sxy } = kirschStress({ x, y });
    expectZeros([x * sxx + y * sxy, x * sxy + y * syy]);
  }
  expect(kirschStress({ x: 0, y: 1 }).sxx).toBeCloseTo(3, 12);
});

test("the magnets' field has no curl", () => {
  for (const d of POINTS.map((point) => slope(buriedMagnets, point))) {
    expectZeros([d("Bz", "y") - d("By", "z"), d("Bx", "z") - d("Bz", "x"), d("By", "x") - d("Bx", "y")]);
  }
});
