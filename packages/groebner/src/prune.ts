import type { Matrix } from "@weylgp/algebra";
import { Meter } from "./budget.js";
import { fromLines, integerModule, lineLength, linesOf, rankingOf, toVector } from "./convert.js";
import type { Vector } from "./engine/arithmetic.js";
import { Buchberger, degreeOf } from "./engine/buchberger.js";
import { DEGREE_FIRST, type ModuleOptions, sideOf } from "./options.js";

/** The work that one test of membership may take: a tenth of a second or so, and more for long generators. */
const BASE_EFFORT = 1e6;
const EFFORT_FOR_A_TERM = 20;

/**
 * Those rows, or columns on the right side, that remain when each is dropped that the others span.
 * Higher degrees go first, then longer generators, then later ones. The rest keep their order and span the same
 * module. A generator also stays if a fixed amount of work does not settle its case: in a Weyl algebra ever fewer
 * generators may do, by ever longer combinations.
 * @throws BudgetExceededError, InputError
 */
export function pruneGenerators(generators: Matrix, options: ModuleOptions = {}): Matrix {
  const side = sideOf(options);
  const { ring } = generators;
  const length = lineLength(generators, side);
  const meter = new Meter(options);
  const module = integerModule(ring, side, rankingOf(ring, DEGREE_FIRST, length), meter);
  const lines = linesOf(generators, side);
  const vectors: Vector<bigint>[] = lines.map((line) => toVector(module, line));
  const candidates = vectors.toSorted(
    (a, b) => degreeOf(module, a) - degreeOf(module, b) || a.monomials.length - b.monomials.length,
  );
  const effort = vectors.reduce(
    (sum, { monomials }) => sum + EFFORT_FOR_A_TERM * monomials.length,
    BASE_EFFORT,
  );
  const isSpanned = (basis: Buchberger<bigint>, vector: Vector<bigint>) =>
    meter.attempt(effort, () => spans(basis, vector)) ?? false;

  // Most spare generators follow from lower ones alone, and one growing basis finds them all.
  const kept = new Set<Vector<bigint>>();
  meter.scoped(() => {
    const lower = new Buchberger(module);
    for (const candidate of candidates) {
      if (isSpanned(lower, candidate)) continue;
      kept.add(candidate);
      lower.add([candidate]);
    }
  });
  for (const candidate of [...kept].reverse().slice(1)) {
    const others = [...kept].filter((vector) => vector !== candidate);
    if (meter.scoped(() => isSpanned(new Buchberger(module).add(others), candidate))) kept.delete(candidate);
  }
  return fromLines(
    ring,
    side,
    length,
    lines.filter((_, i) => kept.has(vectors[i])),
  );
}

/** Builds no more of the basis than it takes to reduce the vector to zero. */
function spans(basis: Buchberger<bigint>, vector: Vector<bigint>): boolean {
  let remainder = basis.reducers.reduce(vector);
  while (remainder.monomials.length > 0) {
    if (!basis.advance()) return false;
    remainder = basis.reducers.reduce(remainder);
  }
  return true;
}
