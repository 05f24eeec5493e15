/** A field from formulas: `means` and `sds` take the inputs as arguments and list the outputs in order. */
export function formulaField(
  domain,
  outputs,
  means,
  { sds = () => outputs.map(() => 0.1), observe = [], ...rest } = {},
) {
  const inputs = Object.keys(domain);
  const table = (names, rows) =>
    Object.fromEntries(names.map((name, i) => [name, Float64Array.from(rows, (row) => row[i])]));
  const rowsOf = (points) =>
    Array.from(points[inputs[0]], (_, row) => inputs.map((name) => points[name][row]));
  return {
    inputs,
    outputs,
    domain,
    evaluate: (points) =>
      table(
        [...outputs, ...outputs.map((name) => `${name}_sd`)],
        rowsOf(points).map((point) => [...means(...point), ...sds(...point)]),
      ),
    sample: (points, { count, seed }) =>
      Array.from({ length: count }, (_, k) =>
        table(
          outputs,
          rowsOf(points).map((point) =>
            means(...point).map((mean, i) => mean + sds(...point)[i] * Math.sin(3 * point[0] + 2 * k + seed)),
          ),
        ),
      ),
    observations: table(
      [...inputs, ...outputs],
      observe.map((point) => [...point, ...means(...point)]),
    ),
    ...rest,
  };
}

export const square = { x: [-1, 1], y: [-1, 1] };
export const cube = { ...square, z: [-1, 1] };

export const vortex = (rest) => formulaField(square, ["u", "v"], (x, y) => [-y, x], rest);

/** Potential flow past the unit cylinder; singular at its centre. */
export const cylinder = (rest) =>
  formulaField(
    { x: [-4, 4], y: [-2, 2] },
    ["u", "v"],
    (x, y) => [1 - (x * x - y * y) / (x * x + y * y) ** 2, (-2 * x * y) / (x * x + y * y) ** 2],
    {
      walls: [{ equations: [([x, y]) => x * x + y * y - 1] }, { equations: [([, y]) => y * y - 4] }],
      ...rest,
    },
  );

/** Rigid rotation about the z axis. */
export const spin = (rest) =>
  formulaField(cube, ["u", "v", "w"], (x, y) => [-y, x, 0], { sds: () => [0, 0, 0], ...rest });
