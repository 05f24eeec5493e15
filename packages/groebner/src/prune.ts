import type { Matrix } from "@weylgp/algebra";
import { Meter } from "./budget.js";
import { fromLines, integerModule, lineLength, linesOf, rankingOf, toVector } from "./convert.js";
import type { Vector } from "./engine/arithmetic.js";
import { Buchberger, degreeOf } from "./engine/buchberger.js";
import { DEGREE_FIRST, type ModuleOptions, sideOf } from "./options.js";

/**
 * Those rows, or columns on the right side, that remain when each is dropped that the others span.
 * Higher degrees go first, then longer generators, then later ones. The rest keep their order.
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
  const kept = new Set(vectors);
  for (const candidate of candidates.reverse()) {
    kept.delete(candidate);
    if (!meter.scoped(() => spans(new Buchberger(module).add([...kept]), candidate))) kept.add(candidate);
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
  let remainder = vector;
  while (remainder.monomials.length > 0) {
    if (!basis.advance()) return false;
    remainder = basis.reducers.reduce(remainder);
  }
  return true;
}
