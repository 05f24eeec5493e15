import type { Polynomial, Term } from "@weylgp/algebra";

/** The terms of an operator applied to x^exponents. Monomials may repeat. */
export function actOnMonomial({ ring, terms }: Polynomial, monomial: readonly number[]): Term[] {
  const count = ring.variables.length;
  const image: Term[] = [];
  for (const { coefficient, exponents } of terms) {
    if (ring.variables.some((_, i) => exponents[count + i] > monomial[i])) continue;
    let factor = 1n;
    for (let i = 0; i < count; i++)
      for (let k = 0; k < exponents[count + i]; k++) factor *= BigInt(monomial[i] - k);
    image.push({
      coefficient: factor === 1n ? coefficient : coefficient.mul(factor),
      exponents: exponents.map((exponent, i) =>
        i < count ? exponent + monomial[i] - exponents[count + i] : 0,
      ),
    });
  }
  return image;
}
