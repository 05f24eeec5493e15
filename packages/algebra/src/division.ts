/**
 * Division and greatest common divisors of functions, that is, of elements free of derivatives and shifts.
 * The gcd is the primitive remainder sequence (Geddes, Czapor and Labahn, Algorithms for Computer Algebra, §2.7).
 */
import { primitiveFactor, type Rational } from "@weylgp/rational";
import { degrevlex } from "./order.js";
import type { Polynomial, Term } from "./polynomial.js";

/** a + factor·x^shift·b, for descending lists of terms. */
function addMultiple(
  a: readonly Term[],
  factor: Rational,
  shift: readonly number[],
  b: readonly Term[],
): Term[] {
  const sum: Term[] = [];
  let i = 0;
  for (const term of b) {
    const exponents = term.exponents.map((exponent, k) => exponent + shift[k]);
    let coefficient = term.coefficient.mul(factor);
    while (i < a.length && degrevlex(a[i].exponents, exponents) > 0) sum.push(a[i++]);
    if (i < a.length && degrevlex(a[i].exponents, exponents) === 0)
      coefficient = coefficient.add(a[i++].coefficient);
    if (coefficient.n !== 0n) sum.push({ coefficient, exponents });
  }
  return sum.concat(a.slice(i));
}

/**
 * p = Σ divisors[i]·quotients[i] + remainder, with no term of the remainder divisible by a leading term in the
 * degree reverse lexicographic order. `p` may be an operator: then each of its coefficients is divided.
 * @throws RangeError if a divisor is zero or no function.
 */
export function divide(
  p: Polynomial,
  divisors: readonly Polynomial[],
): { quotients: Polynomial[]; remainder: Polynomial } {
  const unfit = divisors.find((divisor) => divisor.isZero || divisor.order > 0);
  if (unfit) throw new RangeError(`Expected a nonzero function to divide by, but got ${unfit}.`);
  const quotients = divisors.map((): Term[] => []);
  const remainder: Term[] = [];
  let [rest, at] = [p.terms, 0];
  while (at < rest.length) {
    const { coefficient, exponents } = rest[at];
    const i = divisors.findIndex(({ terms }) =>
      terms[0].exponents.every((exponent, k) => exponent <= exponents[k]),
    );
    if (i < 0) {
      remainder.push(rest[at++]);
      continue;
    }
    const [lead] = divisors[i].terms;
    const step = {
      coefficient: coefficient.div(lead.coefficient),
      exponents: exponents.map((exponent, k) => exponent - lead.exponents[k]),
    };
    quotients[i].push(step);
    [rest, at] = [addMultiple(rest.slice(at), step.coefficient.neg(), step.exponents, divisors[i].terms), 0];
  }
  return {
    quotients: quotients.map((terms) => p.ring.fromTerms(terms)),
    remainder: p.ring.fromTerms(remainder),
  };
}

/** The q with p = divisor·q, or undefined if there is none. Throws as `divide` does. */
export function exactQuotient(p: Polynomial, divisor: Polynomial): Polynomial | undefined {
  const { quotients, remainder } = divide(p, [divisor]);
  return remainder.isZero ? quotients[0] : undefined;
}

export function quotient(p: Polynomial, divisor: Polynomial): Polynomial {
  return divide(p, [divisor]).quotients[0];
}

export function primitive(p: Polynomial): Polynomial {
  return p.ring.scale(p, primitiveFactor(p.terms.map(({ coefficient }) => coefficient)));
}

/** The coefficients of p as a polynomial in one generator, by rising power. */
function coefficientsIn(p: Polynomial, index: number): Polynomial[] {
  const byPower: Term[][] = [];
  for (const { coefficient, exponents } of p.terms) {
    byPower[exponents[index]] ??= [];
    byPower[exponents[index]].push({ coefficient, exponents: exponents.with(index, 0) });
  }
  return Array.from(byPower, (terms) => p.ring.fromTerms(terms ?? []));
}

function pseudoRemainder(a: Polynomial, b: Polynomial, index: number): Polynomial {
  const { ring } = a;
  const variable = ring.generator(ring.generators[index]);
  const divisor = coefficientsIn(b, index);
  for (let rest = a; ; ) {
    const coefficients = coefficientsIn(rest, index);
    const excess = coefficients.length - divisor.length;
    if (excess < 0) return rest;
    const multiple = ring.mul(ring.mul(coefficients[coefficients.length - 1], ring.pow(variable, excess)), b);
    rest = primitive(ring.sub(ring.mul(divisor[divisor.length - 1], rest), multiple));
  }
}

/** The greatest common divisor with coprime integer coefficients. @throws RangeError unless both are functions. */
export function polynomialGcd(a: Polynomial, b: Polynomial): Polynomial {
  if (a.order > 0 || b.order > 0) throw new RangeError(`Expected functions, but got ${a} and ${b}.`);
  if (a.isZero || b.isZero) return primitive(a.isZero ? b : a);
  if (a.degree === 0 || b.degree === 0) return a.ring.one;
  const index = a.terms[0].exponents.findIndex((exponent) => exponent > 0);
  const content = (p: Polynomial) => coefficientsIn(p, index).reduce(polynomialGcd, p.ring.zero);
  const contents = [content(a), content(b)];
  let [r, next] = [quotient(a, contents[0]), quotient(b, contents[1])];
  while (!next.isZero) {
    const rest = pseudoRemainder(r, next, index);
    [r, next] = [next, rest.isZero ? rest : quotient(rest, content(rest))];
  }
  return primitive(a.ring.mul(r, polynomialGcd(contents[0], contents[1])));
}
