import { Matrix } from "@weylgp/algebra";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groebnerBasis, isGroebnerBasis, leftNullspace, lift, rightNullspace } from "../src/index.js";
import { check, combined, generators, joined, oriented, polynomials, settings } from "./arbitraries.js";
import { kernelDimension, leadingCount } from "./dimensions.js";

/** The textbook route, which shares no strategy with the library's: eliminate the images from [matrix | 1]. */
function byElimination({ ring, side }, matrix, modulo) {
  const [lines, zeros] = [oriented(side, matrix), oriented(side, modulo)];
  const padding = Matrix.build(ring, zeros.rows, lines.rows, () => ring.zero);
  const tracked = joined(
    side,
    oriented(side, lines.beside(Matrix.identity(ring, lines.rows))),
    oriented(side, zeros.beside(padding)),
  );
  const basis = groebnerBasis(tracked, { side, order: { position: "position-over-term" } });
  const kernel = oriented(side, basis.matrix)
    .entries.filter((_, i) => basis.leadingTerms[i].position >= lines.columns)
    .map((line) => line.slice(lines.columns));
  return groebnerBasis(oriented(side, new Matrix(ring, kernel, lines.rows)), { side }).matrix;
}

describe.each(settings.map((setting) => [`${setting.side} nullspaces over ${setting.ring}`, setting]))(
  "%s",
  (_, setting) => {
    const { ring, side } = setting;
    const nullspace = side === "left" ? leftNullspace : rightNullspace;

    test.each([
      [2, 1, 0, 2],
      [3, 2, 0, 1],
      [1, 1, 1, 2],
      [2, 2, 1, 2],
    ])("of %i vectors of length %i modulo %i annihilate and are complete", (count, length, zeros, degree) => {
      check(
        fc.property(
          generators(setting, count, length, polynomials(ring, degree)),
          generators(setting, zeros, length),
          (matrix, modulo) => {
            const kernel = nullspace(matrix, { modulo });
            expect(groebnerBasis(modulo, { side }).contains(combined(side, kernel, matrix))).toBe(true);
            expect(isGroebnerBasis(kernel, { side })).toBe(true);
            expect(leadingCount(groebnerBasis(kernel, { side }), 3)).toBe(
              kernelDimension(side, matrix, modulo, 3),
            );
            expect(kernel.toJSON()).toEqual(byElimination(setting, matrix, modulo).toJSON());
          },
        ),
        15,
      );
    });

    test("leave nothing to take off a lift", () => {
      check(
        fc.property(generators(setting, 3, 1), generators(setting, 2, 3), (matrix, factors) => {
          const least = groebnerBasis(nullspace(matrix), { side }).normalForm(factors);
          expect(lift(matrix, combined(side, factors, matrix), { side }).toJSON()).toEqual(least.toJSON());
        }),
        15,
      );
    });
  },
);
