import { randomLcg } from "d3-random";
import { describe, expect, test } from "vitest";
import {
  checkShape,
  componentsOf,
  findSides,
  measureOf,
  meetingPoints,
  pointsOn,
  regionOf,
  rimsOf,
  shapeOf,
  unitsWarning,
  WALL_LIMITS,
} from "../src/index.js";
import { ball, circle, mesh, OCTAHEDRON, polygon, polyline, star, subdivided, tube } from "./shapes.js";

const points = (text) => text.split(" ").map((pair) => pair.split(",").map(Number));
const SQUARE = points("0,0 1,0 1,1 0,1");
const regionFor = (shapes, readings, box?) => regionOf(shapes, findSides(shapes, readings.flat(), box));

describe("tidying", () => {
  test("drops repeated and straight vertices, and closes a path that returns", () => {
    const { shape, notes } = shapeOf({ polyline: points("0.5,0 1,0 1,0 1,1 0,1 0,0.25 0,0 0.5,0") });
    expect(shape.paths).toEqual([{ vertices: [1, 0, 1, 1, 0, 1, 0, 0], closed: true }]);
    expect(notes).toEqual(["Dropped 1 repeated vertex."]);
  });

  test("drops flat and repeated triangles", () => {
    const { shape, notes } = shapeOf({
      mesh: { ...OCTAHEDRON, triangles: [...OCTAHEDRON.triangles, [0, 0, 1], [4, 2, 0]] },
    });
    expect(measureOf(shape)).toBeCloseTo(4 * Math.sqrt(3), 12);
    expect(notes).toEqual(["Dropped 2 triangles that had no area or repeated another."]);
  });

  test("places a wall by scale, turn and shift", () => {
    expect(
      polyline(points("0,0 1,2"), { scale: [2, -1], rotate: 90, shift: [1, 1] }).paths[0].vertices,
    ).toEqual([1, 1, 3, 3]);
  });

  test.each([
    [{ polygon: points("0,0 1,1 1,0 0,1") }, /At \(0.5, 0.5\), the polygon crosses itself/],
    [{ polygon: points("0,0 1,1 2,3 2,-1 1,1 0,2") }, /At \(1, 1\), the polygon crosses itself/],
    [{ polygon: points("0,0 1,1 1,1") }, /only 2 distinct vertices/],
    [{ polygon: [points("0,0"), points("1,0 1,1 0,1")] }, /polygon 1.*an empty line starts another/],
    [{ polygon: points("0,0 1,1 2,2") }, /lie on one line/],
    [{ polyline: points("0,0 1,NaN") }, /Vertex 2 of the polyline/],
    [{ polyline: points("0,0 1,0"), side: "inside" }, /no inside/],
    [{ mesh: { vertices: OCTAHEDRON.vertices, triangles: [[0, 1, 6]] } }, /Triangle 1 must be/],
    [{ polyline: Array(WALL_LIMITS.segments + 2).fill([0, 0]) }, /more than 250,000 segments/],
  ])("refuses fault %#", (description, message) => expect(() => shapeOf(description)).toThrow(message));

  test("lets a polygon touch itself, and names where a mesh crosses itself", () => {
    expect(measureOf(polygon(points("0,0 1,1 2,0 2,2 1,1 0,2")))).toBeCloseTo(4 + 4 * Math.SQRT2, 12);
    const { vertices, triangles } = ball(1);
    expect(shapeOf({ mesh: { vertices, triangles } }).notes).toEqual([]);
    expect(shapeOf({ mesh: { vertices: vertices.with(4, [0.1, 0.2, -2]), triangles } }).notes[0]).toMatch(
      /crosses itself/,
    );
  });

  test("a saved shape comes back, and a damaged one does not", () => {
    const shape = mesh(OCTAHEDRON, { side: "inside" });
    expect(checkShape(JSON.parse(JSON.stringify(shape)))).toEqual(shape);
    expect(() => checkShape({ ...shape, triangles: [0, 1, 99] })).toThrow(/damaged/);
  });
});

describe("smoothing", () => {
  test("brings twelve points of a circle close to it, whichever comes first", () => {
    const [first, second] = [circle(12), circle(12).reverse()].map((own) => polygon(own, { smooth: true }));
    const radii = first.paths[0].vertices.flatMap((x, k, all) => (k % 2 ? [] : [Math.hypot(x, all[k + 1])]));
    expect(Math.max(...radii.map((r) => Math.abs(r - 1)))).toBeLessThan(3e-4);
    expect(measureOf(first)).toBeCloseTo(measureOf(second), 12);
  });

  test("keeps corners and long straight sides", () => {
    expect(polygon(SQUARE, { smooth: true })).toEqual(polygon(SQUARE));
    const bump = Array.from({ length: 9 }, (_, k) => [k / 8, 0.1 * Math.sin((Math.PI * k) / 8)]);
    const [{ vertices }] = polyline([[-50, 0], ...bump, [50, 0]], { smooth: true }).paths;
    expect(Math.min(...vertices.filter((_, k) => k % 2))).toBeGreaterThan(-0.005);
  });
});

describe("regions", () => {
  test("a random polygon contains what its winding number says", () => {
    const random = randomLcg(1);
    const vertices = star(8, 30);
    const region = regionFor([polygon(vertices)], [[0, 0]]);
    for (let k = 0; k < 300; k++) {
      // Every other point is level with a vertex, where a ray is most easily miscounted.
      const [x, y] = [3 * random() - 1.5, k % 2 ? vertices[k % 30][1] : 3 * random() - 1.5];
      const angles = vertices.map(([a, b]) => Math.atan2(b - y, a - x));
      const turns = angles.reduce(
        (sum, angle, j) => sum + Math.round((angle - angles[(j + 1) % 30]) / (2 * Math.PI)),
        0,
      );
      expect(region.contains([x, y])).toBe(turns !== 0);
    }
  });

  test("a mesh contains its lattice points, though rays run through its edges and vertices", () => {
    const region = regionFor([mesh(subdivided(OCTAHEDRON))], [[0.1, 0, 0]]);
    const steps = [-1.5, -1, -0.5, -0.25, 0, 0.25, 0.5, 1];
    for (const point of steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z]))))
      expect(region.contains(point)).toBe(point.reduce((sum, x) => sum + Math.abs(x), 0) <= 1);
  });

  test("the side comes from the user, else most readings, else the box", () => {
    const holdsCentre = (options, readings, box?) =>
      regionFor([polygon(SQUARE, options)], readings, box).contains([0.5, 0.5]);
    const readings = points("2,2 3,1 0.4,0.4");
    expect([
      holdsCentre({}, readings),
      holdsCentre({ side: "inside" }, readings),
      holdsCentre({ side: [0.1, 0.1] }, readings),
    ]).toEqual([false, true, true]);
    expect([holdsCentre({}, []), holdsCentre({}, [], { lower: [-2, -2], upper: [3, 3] })]).toEqual([
      true,
      false,
    ]);
  });

  test("walls that meet enclose a room, a floor has a solid below it, and a plate has none", () => {
    const sides = SQUARE.map((a, k) => polyline([SQUARE[(k + 1) % 4], a]));
    expect(points("0.9,0.9 2,2 0.5,-1").map((p) => regionFor(sides, [[0.2, 0.3]]).contains(p))).toEqual([
      true,
      false,
      false,
    ]);
    const step = regionFor([polyline(points("-9,1 0,1 0,0 9,0"))], points("-1,2 1,0.5"));
    expect(points("-1,0.5 -0.1,-0.1 0.1,1.1 3,0").map((p) => step.contains(p))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(step.normalAt([0.1, 0.5])).toEqual([-1, 0]);
    expect(regionFor([polyline(points("0,0 1,0"))], points("0,1 1,-1")).contains([0.5, -0.1])).toBe(true);
  });

  test("an open tube has two rims, and the field inside it", () => {
    const shape = mesh(tube(12, 3, 6));
    expect(rimsOf(shape).map((rim) => rim.length / 3)).toEqual([12, 12]);
    const region = regionFor([shape], points("0,0,1 0.5,0.2,4"));
    expect(points("0.9,0,3 1.1,0,2 -1,1,5 0,0,7").map((p) => region.contains(p))).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test("the field inside a lake is outside its island", () => {
    const lake = polygon([circle(8, 3), circle(8, 1)], { side: "inside" });
    expect(componentsOf(lake).map(({ shape }) => shape.side)).toEqual(["inside", "outside"]);
    expect([0, 2, 4].map((x) => regionOf([lake]).contains([x, 0.1]))).toEqual([false, true, false]);
  });
});

test("points on a wall integrate over it", () => {
  const { points: all, normals, weights } = pointsOn(mesh(OCTAHEDRON), 400);
  const sum = (f) =>
    weights.reduce(
      (total, weight, k) =>
        total + weight * f(all.subarray(3 * k, 3 * k + 3), normals.subarray(3 * k, 3 * k + 3)),
      0,
    );
  expect(sum((p, n) => Math.abs(p[0] * n[0] + p[1] * n[1] + p[2] * n[2])) / 3).toBeCloseTo(4 / 3, 12);
  expect(sum(([x]) => x * x) / sum(() => 1)).toBeCloseTo(1 / 6, 2);
});

test("walls meet at ends and crossings", () => {
  expect(meetingPoints(polygon(SQUARE), polyline(points("0.5,0 0.5,2")))).toEqual(points("0.5,0 0.5,1"));
  expect(meetingPoints(polygon(SQUARE), polygon(circle(9, 0.2, [0.5, 0.5])))).toEqual([]);
});

test("a wall in other units is named", () => {
  const box = { lower: [-1, -1], upper: [2, 1] };
  const warning = (scale) => unitsWarning([polygon(circle(20, 0.5), { scale })], box);
  expect(warning(1)).toBeUndefined();
  expect(warning(1000)).toContain("by 0.001");
  expect(warning(100)).toContain("by 0.01");
  expect(warning(0.001)).toContain("by 1000");
  expect(unitsWarning([polyline(points("-500,0 500,0"))], box)).toBeUndefined();
  const hill = (scale) =>
    polyline(
      circle(80)
        .slice(0, 41)
        .map(([x, y]) => [x + 1, 0.1 * y]),
      { scale },
    );
  expect([1, 1000].map((scale) => unitsWarning([hill(scale)], box) !== undefined)).toEqual([false, true]);
});
