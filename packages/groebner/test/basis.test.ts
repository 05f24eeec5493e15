import { Matrix, moduleComparator } from "@weylgp/algebra";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groebnerBasis, isGroebnerBasis, lift, pruneGenerators, sameModule } from "../src/index.js";
import {
  check,
  combined,
  generators,
  joined,
  ordersOf,
  oriented,
  polynomials,
  settings,
} from "./arbitraries.js";

const termsOf = (line) => line.flatMap(({ terms }, position) => terms.map((term) => ({ ...term, position })));
const divides = (a, b) => a.position === b.position && a.exponents.every((e, i) => e <= b.exponents[i]);

describe.each(settings.map((setting) => [`${setting.side} modules over ${setting.ring}`, setting]))(
  "%s",
  (_, setting) => {
    const { ring, side } = setting;
    const modules = fc.oneof(generators(setting, 2, 1), generators(setting, 2, 2), generators(setting, 3, 2));

    test.each(ordersOf(ring))("have a reduced Gröbner basis for %j", (order) => {
      const compare = moduleComparator(ring, order);
      check(
        fc.property(modules, (matrix) => {
          const basis = groebnerBasis(matrix, { side, order });
          expect(isGroebnerBasis(basis.matrix, { side, order })).toBe(true);
          expect(basis.contains(matrix)).toBe(true);
          expect(combined(side, lift(matrix, basis.matrix, { side }), matrix).equals(basis.matrix)).toBe(
            true,
          );
          oriented(side, basis.matrix).entries.forEach((line, i) => {
            const [lead, ...tail] = termsOf(line).sort((a, b) => compare(b, a));
            expect(lead).toMatchObject(basis.leadingTerms[i]);
            expect(basis.leadingTerms.filter((other) => divides(other, lead))).toHaveLength(1);
            expect(tail.some((term) => basis.leadingTerms.some((other) => divides(other, term)))).toBe(false);
          });
        }),
        12,
      );
    });

    test("give one normal form to a whole coset", () => {
      check(
        fc.property(
          generators(setting, 2, 2),
          generators(setting, 1, 2),
          generators(setting, 1, 2, polynomials(ring, 1)),
          (matrix, factors, vector) => {
            const basis = groebnerBasis(matrix, { side });
            const remainder = basis.normalForm(vector);
            expect(basis.normalForm(vector.add(combined(side, factors, matrix))).equals(remainder)).toBe(
              true,
            );
            expect(basis.contains(vector.add(remainder.neg()))).toBe(true);
            expect(basis.contains(vector)).toBe(remainder.isZero);
            expect(lift(matrix, vector, { side }) !== undefined).toBe(remainder.isZero);
            expect(sameModule(matrix, joined(side, vector, matrix), { side })).toBe(remainder.isZero);
          },
        ),
      );
    });

    test("keep their span and no spare generator when pruned", () => {
      check(
        fc.property(generators(setting, 2, 2), generators(setting, 2, 2), (matrix, factors) => {
          const pruned = pruneGenerators(joined(side, combined(side, factors, matrix), matrix), { side });
          expect(sameModule(pruned, matrix, { side })).toBe(true);
          const lines = oriented(side, pruned).entries;
          for (let i = 0; i < lines.length; i++) {
            expect(
              sameModule(oriented(side, new Matrix(ring, lines.toSpliced(i, 1), 2)), matrix, { side }),
            ).toBe(false);
          }
        }),
        12,
      );
    });
  },
);

// An elimination order that eliminates nothing is the default order, but goes to Buchberger's algorithm.
test.each([
  [3, 1],
  [5, 1],
  [4, 2],
])("signatures and sugar agree on %i commutative vectors of length %i", (count, length) => {
  const [setting] = settings;
  check(
    fc.property(generators(setting, count, length, polynomials(setting.ring, 4, 3)), (matrix) => {
      const expected = groebnerBasis(matrix, { order: { eliminate: [] } }).matrix;
      expect(groebnerBasis(matrix).matrix.toJSON()).toEqual(expected.toJSON());
    }),
    100,
  );
});
