// A formula is a sum of terms, each a rational function times powers of atoms: π, an elementary function of a formula,
// or a formula under a root or a fraction's bar. Like terms are collected by a key, so differences cancel exactly.
// Invariants: terms and factors are sorted by key, no coefficient or power is 0, and a term has at most one exp.
import {
  addRational,
  ExpressionError,
  formatRational,
  type Polynomial,
  type RationalFunction,
  type Ring,
} from "@weylgp/algebra";
import { type Rational, rational, toNumber } from "@weylgp/rational";
import { constantValue, ONE, rationalRoot, whole, ZERO } from "../polynomials.js";
import * as rationalValues from "../read/rational-values.js";

export type FunctionName = "sin" | "cos" | "exp" | "log" | "tanh";

export type Atom = { readonly key: string } & (
  | { readonly kind: "pi" }
  | { readonly kind: FunctionName | "base"; readonly of: SmoothFormula }
);

export interface AtomPower {
  readonly atom: Atom;
  readonly power: Rational;
}

export interface Term {
  readonly coefficient: RationalFunction;
  readonly factors: readonly AtomPower[];
  /** Equal for terms with the same factors, and empty for a rational function. */
  readonly key: string;
}

/** A smooth function of a ring's variables, in closed form. */
export interface SmoothFormula {
  readonly ring: Ring;
  readonly terms: readonly Term[];
}

/** Far above what anyone types, and low enough that a product takes less than a second. */
const [MAX_TERMS, MAX_KEY_LENGTH] = [4000, 20_000];

/** Faults found here are placed by the reader, which knows where the expression stands. */
export function fault(code: string, message: string): ExpressionError {
  return new ExpressionError(code, message, 0);
}

const tooLarge = () => fault("limit", "This expression is too large when it is multiplied out. Simplify it.");
const byKey = (a: string, b: string) => (a < b ? -1 : Number(a > b));

export function formulaOf(f: Polynomial | RationalFunction): SmoothFormula {
  const coefficient = "numerator" in f ? f : whole(f);
  const { ring, isZero } = coefficient.numerator;
  return { ring, terms: isZero ? [] : [{ coefficient, factors: [], key: "" }] };
}

export function numberIn(ring: Ring, value: Rational | number): SmoothFormula {
  return formulaOf(ring.constant(value));
}

/** The formula as a rational function, if it has no atoms. */
export function asRationalFunction({ ring, terms }: SmoothFormula): RationalFunction | undefined {
  return terms.some(({ key }) => key !== "") ? undefined : (terms[0]?.coefficient ?? whole(ring.zero));
}

export function asNumber(f: SmoothFormula): Rational | undefined {
  const exact = asRationalFunction(f);
  return exact?.denominator.length === 0 ? constantValue(exact.numerator) : undefined;
}

function atomOf(kind: FunctionName | "base", of: SmoothFormula): Atom {
  const key = `${kind}(${of.terms.map((term) => `(${formatRational(term.coefficient)})${term.key}`).join("+")})`;
  if (key.length > MAX_KEY_LENGTH) throw tooLarge();
  return { kind, of, key };
}

/** The term with these factors, which must already obey the invariants but for their order. */
export function termOf(coefficient: RationalFunction, factors: readonly AtomPower[]): SmoothFormula {
  const sorted = factors.toSorted((a, b) => byKey(a.atom.key, b.atom.key));
  const key = sorted.map(({ atom, power }) => `${atom.key}^${power.toFraction()}`).join("*");
  const { ring, isZero } = coefficient.numerator;
  return { ring, terms: isZero ? [] : [{ coefficient, factors: sorted, key }] };
}

export function pi(ring: Ring): SmoothFormula {
  return termOf(whole(ring.one), [{ atom: { kind: "pi", key: "pi" }, power: ONE }]);
}

export function add(first: SmoothFormula, ...others: readonly SmoothFormula[]): SmoothFormula {
  const like = new Map<string, Term>();
  for (const term of [first, ...others].flatMap(({ terms }) => terms)) {
    const known = like.get(term.key);
    like.set(
      term.key,
      known ? { ...term, coefficient: addRational(known.coefficient, term.coefficient) } : term,
    );
  }
  const terms = [...like.values()].filter(({ coefficient }) => !coefficient.numerator.isZero);
  return { ring: first.ring, terms: terms.sort((a, b) => byKey(a.key, b.key)) };
}

export function total(ring: Ring, parts: readonly SmoothFormula[]): SmoothFormula {
  return add({ ring, terms: [] }, ...parts);
}

export function scale({ ring, terms }: SmoothFormula, by: Rational | number): SmoothFormula {
  const factor = rational(by);
  const scaled = ({ numerator, denominator }: RationalFunction) => ({
    numerator: ring.scale(numerator, factor),
    denominator,
  });
  return {
    ring,
    terms: factor.n === 0n ? [] : terms.map((term) => ({ ...term, coefficient: scaled(term.coefficient) })),
  };
}

export function subtract(a: SmoothFormula, b: SmoothFormula): SmoothFormula {
  return add(a, scale(b, -1));
}

/** The product of a coefficient and any factors. */
export function collect(coefficient: RationalFunction, factors: readonly AtomPower[]): SmoothFormula {
  const { ring } = coefficient.numerator;
  const merged = new Map<string, AtomPower>();
  const exponents: SmoothFormula[] = [];
  for (const { atom, power } of factors) {
    if (atom.kind === "exp") exponents.push(scale(atom.of, power));
    else merged.set(atom.key, { atom, power: power.add(merged.get(atom.key)?.power ?? ZERO) });
  }
  const exponent = total(ring, exponents);
  const kept: AtomPower[] = exponent.terms.length > 0 ? [{ atom: atomOf("exp", exponent), power: ONE }] : [];
  const expanded: SmoothFormula[] = [];
  for (const { atom, power } of merged.values()) {
    if (power.n === 0n) continue;
    const isWhole = atom.kind === "base" && power.d === 1n && (power.s > 0n || atom.of.terms.length === 1);
    if (isWhole) expanded.push(raise(atom.of, power));
    else kept.push({ atom, power });
  }
  return multiply(termOf(coefficient, kept), ...expanded);
}

export function multiply(first: SmoothFormula, ...others: readonly SmoothFormula[]): SmoothFormula {
  return others.reduce((a, b) => {
    if (a.terms.length * b.terms.length > MAX_TERMS) throw tooLarge();
    const product = (p: Term, q: Term) =>
      collect(rationalValues.multiply({ rest: p.coefficient }, { rest: q.coefficient }, 0).rest, [
        ...p.factors,
        ...q.factors,
      ]);
    return total(
      a.ring,
      a.terms.flatMap((p) => b.terms.map((q) => product(p, q))),
    );
  }, first);
}

export function raise(base: SmoothFormula, power: Rational): SmoothFormula {
  const { ring, terms } = base;
  if (power.n === 0n) return numberIn(ring, 1);
  if (terms.length === 0 && power.s < 0n) throw fault("division-by-zero", "This divides by zero.");
  if (terms.length === 0 || power.equals(ONE)) return base;
  if (power.d === 1n && terms.length === 1) {
    const [{ coefficient, factors }] = terms;
    const { rest } = rationalValues.power({ rest: coefficient }, toNumber(power), 0);
    return collect(
      rest,
      factors.map((factor) => ({ atom: factor.atom, power: factor.power.mul(power) })),
    );
  }
  if (power.d === 1n && power.s > 0n) {
    if (power.gt(MAX_TERMS)) throw tooLarge();
    const half = raise(base, rational(power.n / 2n));
    return multiply(half, half, ...(power.n % 2n === 1n ? [base] : []));
  }
  const number = asNumber(base);
  const root = number && power.d === 2n ? rationalRoot(number) : undefined;
  if (root) return raise(numberIn(ring, root), power.mul(2));
  return termOf(whole(ring.one), [{ atom: atomOf("base", base), power }]);
}

export function divide(a: SmoothFormula, b: SmoothFormula): SmoothFormula {
  return multiply(a, raise(b, ONE.neg()));
}

/** The argument of the one atom that a formula consists of, if it is of this kind. */
function argumentOf({ terms }: SmoothFormula, kind: FunctionName): SmoothFormula | undefined {
  if (terms.length !== 1 || terms[0].factors.length !== 1) return undefined;
  const [{ atom, power }] = terms[0].factors;
  return atom.kind === kind && power.equals(ONE) && formatRational(terms[0].coefficient) === "1"
    ? atom.of
    : undefined;
}

/** sin(angle + turns·π/2). Whole quarter turns leave the argument, so that sin(π·x) is 0 at x = 1. */
function sine(angle: SmoothFormula, turns: number): SmoothFormula {
  const { ring } = angle;
  const ofPi = angle.terms.find(({ key }) => key === "pi^1")?.coefficient;
  const last = ofPi?.denominator.length === 0 ? ofPi.numerator.terms.at(-1) : undefined;
  const quarters = last?.exponents.every((exponent) => exponent === 0) ? last.coefficient.mul(2) : ZERO;
  const taken = quarters.d === 1n ? quarters : ZERO;
  const rest = subtract(angle, scale(pi(ring), taken.div(2)));
  const quadrant = (((turns + Number((taken.s * taken.n) % 4n)) % 4) + 4) % 4;
  const [kind, sign] = [quadrant % 2 === 0 ? "sin" : "cos", quadrant < 2 ? 1 : -1] as const;
  if (rest.terms.length === 0) return numberIn(ring, kind === "sin" ? 0 : sign);
  const parity = Number(rest.terms[0].coefficient.numerator.terms[0].coefficient.s);
  const factor = { atom: atomOf(kind, scale(rest, parity)), power: ONE };
  return termOf(whole(ring.constant(kind === "sin" ? sign * parity : sign)), [factor]);
}

export function call(name: FunctionName, of: SmoothFormula): SmoothFormula {
  const { ring } = of;
  if (name === "sin" || name === "cos") return sine(of, Number(name === "cos"));
  if (name === "tanh" && of.terms.length === 0) return of;
  if (name === "log" && asNumber(of)?.equals(ONE)) return numberIn(ring, 0);
  const inverse = name === "tanh" ? undefined : argumentOf(of, name === "log" ? "exp" : "log");
  return inverse ?? collect(whole(ring.one), [{ atom: atomOf(name, of), power: ONE }]);
}
