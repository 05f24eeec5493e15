import { Matrix, polynomialRing, shiftAlgebra, weylAlgebra } from "@weylgp/algebra";
import { rational } from "@weylgp/rational";
import fc from "fast-check";

export const rings = [
  polynomialRing(["x", "y", "z"]),
  weylAlgebra(["x"]),
  weylAlgebra(["x", "y"]),
  shiftAlgebra(["n"]),
  shiftAlgebra(["m", "n"]),
];

export const settings = rings.flatMap((ring) => (["left", "right"] as const).map((side) => ({ ring, side })));

export function ordersOf(ring) {
  return ["degrevlex", "lex", { eliminate: [ring.generators.at(-1)] }].flatMap((terms) =>
    ["term-over-position", "position-over-term"].map((position) => ({ terms, position })),
  );
}

export function polynomials(ring, degree = 2, terms = 2) {
  const term = fc.record({
    coefficient: fc
      .tuple(fc.constantFrom(1n, -1n, 2n, -3n, 5n), fc.constantFrom(1n, 1n, 1n, 2n, 7n))
      .map(([n, d]) => rational(n, d)),
    exponents: fc
      .array(fc.nat(ring.generators.length - 1), { maxLength: degree })
      .map((factors) => ring.generators.map((_, i) => factors.filter((factor) => factor === i).length)),
  });
  return fc.array(term, { maxLength: terms }).map((list) => ring.fromTerms(list));
}

/** Matrices with `count` rows, or columns on the right side, of this length. */
export function generators({ ring, side }, count, length, entries = polynomials(ring)) {
  const exactly = (item, size) => fc.array(item, { minLength: size, maxLength: size });
  return exactly(exactly(entries, length), count).map((lines) =>
    oriented(side, new Matrix(ring, lines, length)),
  );
}

/** Swaps between a matrix of generators and the matrix that has them as rows. */
export function oriented(side, matrix) {
  return side === "left" ? matrix : matrix.transpose();
}

export function combined(side, coefficients, matrix) {
  return side === "left" ? coefficients.mul(matrix) : matrix.mul(coefficients);
}

export function joined(side, a, b) {
  return side === "left" ? a.above(b) : a.beside(b);
}

export function check(property, numRuns = 25) {
  fc.assert(property, { seed: 20_200_203, numRuns, unbiased: true, endOnFailure: true });
}
