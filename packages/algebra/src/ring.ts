import { type Rational, rational } from "@weylgp/rational";
import { type Commutation, shiftCommutation, weylCommutation } from "./commutation.js";
import { isName } from "./expression.js";
import { formatPolynomial, latexPolynomial } from "./format.js";
import { Matrix } from "./matrix.js";
import { degrevlex } from "./order.js";
import { parsePolynomial } from "./parse.js";
import { Polynomial, type Term, totalDegree } from "./polynomial.js";
import { integerCoefficients, TermSum } from "./term-sum.js";

type Scalar = Rational | number | bigint;

const RULES = { commutative: undefined, weyl: weylCommutation, shift: shiftCommutation };

/**
 * A polynomial ring over the rationals, commutative or not. Rings of one kind with the same variables are
 * interchangeable; every method throws a TypeError for an element of any other ring.
 */
export class Ring {
  readonly variables: readonly string[];
  /** The variables, then their derivatives or shifts. */
  readonly generators: readonly string[];
  readonly zero: Polynomial;
  readonly one: Polynomial;
  readonly #rule: Commutation | undefined;

  constructor(
    readonly kind: "commutative" | "weyl" | "shift",
    variables: readonly string[],
  ) {
    const rule = RULES[kind];
    this.#rule = rule;
    this.variables = [...variables];
    this.generators = [...variables, ...(rule ? variables.map((name) => rule.prefix + name) : [])];
    this.generators.forEach((name, i) => {
      if (!isName(name))
        throw new RangeError(`"${name}" is no name: use a letter, then letters, digits or _.`);
      if (this.generators.indexOf(name) < i)
        throw new RangeError(`Two generators are called "${name}". Rename one.`);
    });
    this.zero = new Polynomial(this, []);
    this.one = this.constant(1n);
  }

  #terms({ ring, terms }: Polynomial): readonly Term[] {
    if (ring === this || String(ring) === String(this)) return terms;
    throw new TypeError(`Expected an element of ${this}, but got one of ${ring}.`);
  }

  toString(): string {
    const operators = this.generators.slice(this.variables.length);
    return `Q[${this.variables.join(", ")}]${this.#rule ? `<${operators.join(", ")}>` : ""}`;
  }

  constant(value: Scalar): Polynomial {
    return this.fromTerms([{ coefficient: rational(value), exponents: this.generators.map(() => 0) }]);
  }

  /** The generator with this name. @throws RangeError if there is none. */
  generator(name: string): Polynomial {
    if (!this.generators.includes(name)) throw new RangeError(`"${name}" is no generator of ${this}.`);
    const exponents = this.generators.map((other) => Number(other === name));
    return new Polynomial(this, [{ coefficient: rational(1n), exponents }]);
  }

  /** The sum of normal-ordered terms, given in any order. @throws RangeError for a malformed exponent list. */
  fromTerms(terms: Iterable<Term>): Polynomial {
    const sum: Term[] = [];
    for (const term of [...terms].sort((a, b) => degrevlex(b.exponents, a.exponents))) {
      const { coefficient, exponents } = term;
      if (
        exponents.length !== this.generators.length ||
        !exponents.every((e) => Number.isInteger(e) && e >= 0)
      ) {
        throw new RangeError(
          `Expected ${this.generators.length} whole exponents from 0, but got [${exponents}].`,
        );
      }
      const last = sum.at(-1);
      if (last === undefined || degrevlex(last.exponents, exponents) !== 0) sum.push(term);
      else sum[sum.length - 1] = { coefficient: last.coefficient.add(coefficient), exponents };
    }
    return new Polynomial(
      this,
      sum.filter(({ coefficient }) => coefficient.n !== 0n),
    );
  }

  /** Reads text such as "3/2*x^2*Dy - y". @throws ExpressionError with the offset of the fault. */
  parse(text: string): Polynomial {
    return parsePolynomial(this, text);
  }

  /** A matrix from its rows. Give `columns` if there may be no rows. */
  matrix(rows: readonly (readonly (Polynomial | string | Scalar)[])[], columns?: number): Matrix {
    const element = (entry: Polynomial | string | Scalar) => {
      if (entry instanceof Polynomial) return new Polynomial(this, this.#terms(entry));
      return typeof entry === "string" ? this.parse(entry) : this.constant(entry);
    };
    return new Matrix(
      this,
      rows.map((row) => row.map(element)),
      columns,
    );
  }

  add(a: Polynomial, b: Polynomial): Polynomial {
    return this.sum([a, b]);
  }

  sum(summands: readonly Polynomial[]): Polynomial {
    return this.fromTerms(summands.flatMap((summand) => this.#terms(summand)));
  }

  sub(a: Polynomial, b: Polynomial): Polynomial {
    return this.add(a, this.neg(b));
  }

  neg(a: Polynomial): Polynomial {
    return this.scale(a, -1n);
  }

  scale(a: Polynomial, by: Scalar): Polynomial {
    const [terms, factor] = [this.#terms(a), rational(by)];
    if (factor.n === 0n) return this.zero;
    return new Polynomial(
      this,
      terms.map(({ coefficient, exponents }) => ({
        coefficient: coefficient.mul(factor),
        exponents,
      })),
    );
  }

  mul(a: Polynomial, b: Polynomial): Polynomial {
    const left = integerCoefficients(this.#terms(a));
    const right = integerCoefficients(this.#terms(b));
    const sum = new TermSum(this.generators.length, a.degree + b.degree);
    for (const [i, s] of a.terms.entries()) {
      for (const [j, t] of b.terms.entries()) {
        sum.addProduct(left.numerators[i] * right.numerators[j], s.exponents, t.exponents, this.#rule);
      }
    }
    return new Polynomial(this, sum.terms(left.denominator * right.denominator));
  }

  /** @throws RangeError unless the exponent is a whole number from 0. */
  pow(a: Polynomial, exponent: number): Polynomial {
    if (!Number.isInteger(exponent) || exponent < 0) {
      throw new RangeError(`Expected a whole exponent from 0, but got ${exponent}.`);
    }
    this.#terms(a);
    let power = this.one;
    for (let i = 0; i < exponent; i++) power = this.mul(power, a);
    return power;
  }

  equals(a: Polynomial, b: Polynomial): boolean {
    const [s, t] = [this.#terms(a), this.#terms(b)];
    return (
      s.length === t.length &&
      s.every(
        (term, i) =>
          degrevlex(term.exponents, t[i].exponents) === 0 && term.coefficient.equals(t[i].coefficient),
      )
    );
  }

  /** The anti-automorphism that swaps left and right: Dx ↦ −Dx in a Weyl algebra, x ↦ −x in a shift algebra. */
  involution(a: Polynomial): Polynomial {
    const { numerators, denominator } = integerCoefficients(this.#terms(a));
    if (this.#rule === undefined) return a;
    const count = this.variables.length;
    const sum = new TermSum(2 * count, a.degree);
    for (const [i, { exponents }] of a.terms.entries()) {
      const variables = exponents.map((exponent, k) => (k < count ? exponent : 0));
      const operators = exponents.map((exponent, k) => (k < count ? 0 : exponent));
      const odd = totalDegree(this.#rule.negated === "variable" ? variables : operators) % 2 === 1;
      sum.addProduct(odd ? -numerators[i] : numerators[i], operators, variables, this.#rule);
    }
    return new Polynomial(this, sum.terms(denominator));
  }

  /** The action of an operator on a polynomial function. @throws TypeError if `f` has derivatives or shifts. */
  apply(operator: Polynomial, f: Polynomial): Polynomial {
    if (f.order > 0) throw new TypeError(`Expected a function of the variables, but got the operator ${f}.`);
    const count = this.variables.length;
    const onOne = this.mul(operator, f)
      .terms.filter(
        ({ exponents }) => !this.#rule?.killsConstants || totalDegree(exponents.slice(count)) === 0,
      )
      .map(({ coefficient, exponents }) => ({
        coefficient,
        exponents: exponents.map((e, k) => (k < count ? e : 0)),
      }));
    return this.fromTerms(onOne);
  }

  /** Text in normal order that `parse` reads back. */
  format(a: Polynomial): string {
    return formatPolynomial(this, this.#terms(a));
  }

  latex(a: Polynomial): string {
    return latexPolynomial(this, this.#terms(a));
  }
}

/** Q[x, …]. @throws RangeError for a malformed or repeated name. */
export function polynomialRing(variables: readonly string[]): Ring {
  return new Ring("commutative", variables);
}

/** Q[x, …]⟨Dx, …⟩ with Dx·x = x·Dx + 1. @throws RangeError for a malformed or repeated name. */
export function weylAlgebra(variables: readonly string[]): Ring {
  return new Ring("weyl", variables);
}

/** Q[n, …]⟨Sn, …⟩ with Sn·n = (n + 1)·Sn. @throws RangeError for a malformed or repeated name. */
export function shiftAlgebra(variables: readonly string[]): Ring {
  return new Ring("shift", variables);
}
