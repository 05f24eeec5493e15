// A function that is affine in the latent processes: Σ coefficient·∂^orders g_latent, plus a known function.
import { derivative, type Operand, type Orders, product, type Smooth, sum } from "@weylgp/smooth";
import { isZero, leibniz, memoize, plus } from "@weylgp/smooth/internal";

export interface AffineTerm {
  /** Undefined for the known function, which is the coefficient itself. */
  readonly latent?: number;
  readonly orders: Orders;
  readonly coefficient: Smooth;
}

export type Affine = readonly AffineTerm[];

export function known(coefficient: Smooth): Affine {
  return isZero(coefficient) ? [] : [{ orders: [], coefficient }];
}

export function knownPart(terms: Affine): Smooth {
  return sum(...terms.flatMap(({ latent, coefficient }) => (latent === undefined ? coefficient : [])));
}

export function add(parts: readonly Affine[]): Affine {
  const groups: { term: AffineTerm; coefficients: Smooth[] }[] = [];
  const indexOf = memoize(() => groups.length);
  for (const term of parts.flat()) {
    const index = indexOf([term.latent ?? -1, ...term.orders]);
    groups[index] ??= { term, coefficients: [] };
    groups[index].coefficients.push(term.coefficient);
  }
  return groups
    .map(({ term, coefficients }) => ({ ...term, coefficient: sum(...coefficients) }))
    .filter(({ coefficient }) => !isZero(coefficient));
}

export function times(factor: Operand, terms: Affine): Affine {
  return terms.map((term) => ({ ...term, coefficient: product(factor, term.coefficient) }));
}

export function differentiate(terms: Affine, orders: Orders): Affine {
  return terms.flatMap(
    (term): Affine =>
      term.latent === undefined
        ? known(derivative(term.coefficient, orders))
        : leibniz(orders).map(({ left, right, count }) => ({
            latent: term.latent,
            orders: plus(term.orders, right),
            coefficient: product(count, derivative(term.coefficient, left)),
          })),
  );
}
