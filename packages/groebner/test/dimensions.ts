// Two ways to the dimension of a kernel's part of bounded degree. They agree just if no generator is missing.
import { Matrix } from "@weylgp/algebra";
import { rational, rowReduce } from "@weylgp/rational";
import { groebnerBasis } from "../src/index.js";
import { oriented } from "./arbitraries.js";

function exponentsUpTo(count, degree) {
  if (count === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, e) =>
    exponentsUpTo(count - 1, degree - e).map((rest) => [e, ...rest]),
  ).flat();
}

/** By linear algebra on the images of all monomials. */
export function kernelDimension(side, matrix, modulo, degree) {
  const { ring } = matrix;
  const lines = oriented(side, matrix);
  const images = exponentsUpTo(ring.generators.length, degree).flatMap((exponents) => {
    const factor = ring.fromTerms([{ coefficient: rational(1n), exponents }]);
    return lines.map((entry) => (side === "left" ? ring.mul(factor, entry) : ring.mul(entry, factor)))
      .entries;
  });
  const remainders = groebnerBasis(modulo, { side }).normalForm(
    oriented(side, new Matrix(ring, images, lines.columns)),
  );
  const indices = new Map();
  const indexOf = (key) => indices.get(key) ?? indices.set(key, indices.size).get(key);
  const rows = oriented(side, remainders).entries.map(
    (line) =>
      new Map(
        line.flatMap(({ terms }, i) =>
          terms.map((term) => [indexOf(`${i}:${term.exponents}`), term.coefficient]),
        ),
      ),
  );
  return images.length - rowReduce(rows).length;
}

/** By counting the multiples of a Gröbner basis's leading terms. */
export function leadingCount({ matrix, leadingTerms }, degree) {
  const multiples = leadingTerms.flatMap(({ exponents, position }) =>
    exponentsUpTo(matrix.ring.generators.length, degree)
      .filter((multiple) => exponents.every((e, i) => e <= multiple[i]))
      .map((multiple) => `${position}:${multiple}`),
  );
  return new Set(multiples).size;
}
