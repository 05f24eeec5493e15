import { polynomialRing, weylAlgebra } from "@weylgp/algebra";

export function cyclic(count) {
  const names = Array.from({ length: count }, (_, i) => `x${i}`);
  const sums = names
    .slice(1)
    .map((_, k) => names.map((_, i) => [...names, ...names].slice(i, i + k + 1).join("*")).join(" + "));
  return polynomialRing(names).matrix([...sums, `${names.join("*")} - 1`].map((f) => [f]));
}

/** The arguments of `rightNullspace` for rows of operators, each with the wall on which it must vanish, or 0. */
export function onWalls(variables, conditions) {
  const ring = weylAlgebra(variables);
  const matrix = ring.matrix(conditions.map(([row]) => row));
  const modulo = ring.matrix(conditions.map(([, wall], i) => conditions.map((_, j) => (i === j ? wall : 0))));
  return { ring, matrix, modulo };
}

/** No flux through the walls of a channel and of a circular hole in it. Its coefficients swell. */
export function insulatedHole(height) {
  return onWalls(
    ["x", "y"],
    [
      [["Dy"], `y*(y - ${height})`],
      [["(x - 0.2)*Dx + (y - 0.2)*Dy"], "(x - 0.2)^2 + (y - 0.2)^2 - 0.05^2"],
    ],
  );
}
