// A Gröbner basis by signatures in Schreyer's order, which ranks t·eᵢ as t times the i-th leading monomial.
// On systems of polynomial equations Buchberger's algorithm spends most of its time reducing to zero, and this
// hardly any (Eder and Faugère, "A survey on signature-based algorithms for computing Gröbner bases", 2017).

import type { Vector } from "./arithmetic.js";
import type { FreeModule } from "./module.js";
import { reducersOf } from "./reducers.js";
import { SignatureBasis } from "./signatures.js";

/** The reduced basis from the least element up. The module needs a spare component for each generator. */
export function basisBySignatures<C>(module: FreeModule<C>, vectors: readonly Vector<C>[]): Vector<C>[] {
  const table = module.table;
  const generators = vectors
    .filter(({ monomials }) => monomials.length > 0)
    .sort((a, b) => table.compare(a.monomials[0], b.monomials[0]))
    .map((vector, i) => ({
      vector,
      signature: table.intern(table.exponentsOf(vector.monomials[0]), table.ranking.eliminated + i),
    }));
  const images = new SignatureBasis(module, generators).complete().images;
  const reducers = reducersOf(module, []);
  const basis: Vector<C>[] = [];
  for (const { vector, lead } of images.sort((a, b) => table.compare(a.lead, b.lead))) {
    if (reducers.divisor(lead)) continue;
    const reduced = module.arithmetic.normalize(reducers.reduce(vector));
    reducers.add({ vector: reduced, lead, excess: 0 });
    basis.push(reduced);
  }
  return basis;
}
