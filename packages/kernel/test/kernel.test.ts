import { expect, test } from "vitest";
import { baseKernel } from "../src/index.js";

const XY = ["x", "y"];
const given = (kernel) => Object.fromEntries(kernel.parameters.map(({ name, given }) => [name, given]));

test.each([
  [{ lengthscale: 2 }, [2, 2]],
  [{ lengthscale: [2, 3] }, [3, 2]],
  [{ lengthscale: [2, 3], inputs: XY }, [2, 3]],
  [{ lengthscale: { y: 3 } }, [undefined, 3]],
])("%j follows the order in which the inputs were listed", (spec, [x, y]) => {
  expect(given(baseKernel({ type: "squared-exponential", ...spec }, XY, ["y", "x"]))).toEqual({
    variance: undefined,
    "lengthscale.x": x,
    "lengthscale.y": y,
  });
});

test("a product learns one variance, and the ratios within its sums", () => {
  const [x, y] = XY.map((name) => ({ type: "matern", inputs: [name] }));
  const factors = [{ ...x, variance: 4 }, y, { type: "sum", terms: [x, y] }];
  const variances = baseKernel({ type: "product", factors }, XY).parameters.filter(({ name }) =>
    name.endsWith("variance"),
  );
  expect(variances).toEqual([
    { name: "factors.1.variance", kind: "shape", given: 4 },
    { name: "factors.2.variance", kind: "variance" },
    { name: "factors.3.terms.1.variance", kind: "shape", given: 1 },
    { name: "factors.3.terms.2.variance", kind: "shape" },
  ]);
});

test("a filled-in spec gives the same values back", () => {
  const terms = [
    { type: "periodic", inputs: ["y", "x"] },
    { type: "rational-quadratic" },
    { type: "matern" },
  ];
  const kernel = baseKernel({ type: "sum", terms }, XY);
  const theta = kernel.parameters.map((_, k) => k + 1);
  expect(Object.values(given(baseKernel(kernel.spec(theta), XY, ["y", "x"])))).toEqual(theta);
});

const pair = { type: "sum", terms: [{ type: "matern" }, { type: "periodic" }] };

test.each([
  [{ type: "matern", nu: 2 }, ["nu"], /half-integer/],
  [{ type: "matern", nu: -0.5 }, ["nu"], /half-integer/],
  [{ type: "matern", nu: 1e9 + 0.5 }, ["nu"], /to 100\.5/],
  [{ type: "matern", inputs: ["t"] }, ["inputs"], /some of x, y/],
  [{ type: "matern", inputs: ["x", "x"] }, ["inputs"], /each once/],
  [{ type: "matern", lengthscale: [1] }, ["lengthscale"], /each of x, y/],
  [{ type: "periodic", inputs: ["x"], period: { y: 1 } }, ["period"], /each of x/],
  [{ type: "sum", terms: [{ type: "matern", variance: 0 }] }, ["terms", 0, "variance"], /positive/],
  [{ type: "product", factors: [] }, ["factors"], /at least one/],
  [{ type: "product", factors: new Array(9).fill(pair) }, [], /more than 256 terms/],
  [{ type: "gaussian" }, ["type"], /Choose squared-exponential/],
])("bad spec %# is refused with its place", (spec, path, message) => {
  expect(() => baseKernel(spec, XY)).toThrow(
    expect.objectContaining({
      code: "bad-kernel",
      path: ["kernel", ...path],
      message: expect.stringMatching(message),
    }),
  );
});
