import type { Field, Scalar } from "../fields/field.js";
import { type Coefficient, fieldOf } from "../fields/function-field.js";
import { indeterminate } from "../fields/polynomial-tree.js";
import { RATIONALS } from "../fields/rationals.js";
import { contentOf } from "../functions/division.js";
import { divideOperators, greatestCommonRightDivisor, leastCommonLeftMultiple } from "../functions/euclid.js";
import { latexName } from "../text/latex-name.js";
import { parsePolynomial } from "../text/parse.js";
import { LATEX, PLAIN, writeTerms } from "../text/terms.js";
import type { OreRule } from "./commutation.js";
import { imagesIn, mapNames } from "./convert.js";
import { checkNames, type RingDefinition } from "./definition.js";
import { degrevlex } from "./exponents.js";
import { involutionOf } from "./involution.js";
import { type Product, productIn } from "./product.js";
import {
  type Division,
  Matrix,
  type Operand,
  Polynomial,
  type Ring,
  type Substitution,
  type Term,
} from "./ring.js";

const isWhole = (exponent: number) => Number.isInteger(exponent) && exponent >= 0;

/** Whether the terms fall strictly and none is zero, as those of most results do. */
function isNormalForm<C>(field: Field<C>, terms: readonly Term<C>[]): boolean {
  for (let i = 0; i < terms.length; i++) {
    if (field.isZero(terms[i].coefficient)) return false;
    if (i > 0 && degrevlex(terms[i - 1].exponents, terms[i].exponents) <= 0) return false;
  }
  return true;
}

/** The one implementation of `Ring`, which documents the methods. */
export class OreRing<C> implements Ring<C> {
  readonly kind: Ring<C>["kind"];
  readonly field: Field<C>;
  readonly parameters: readonly string[];
  readonly variables: readonly string[];
  readonly operators: readonly string[];
  readonly rational: boolean;
  readonly generators: readonly string[];
  readonly rules: readonly OreRule<C>[];
  readonly zero: Polynomial<C>;
  readonly one: Polynomial<C>;
  readonly #definition: RingDefinition<C>;
  readonly #product: Product<C>;
  #involution: ((p: Polynomial<C>) => Polynomial<C>) | undefined;

  constructor(definition: RingDefinition<C>) {
    const { field, variables, operators, rational } = definition;
    this.#definition = definition;
    this.kind = definition.kind as Ring<C>["kind"];
    this.field = field;
    this.parameters = field.indeterminates.slice(rational ? variables.length : 0);
    this.variables = [...variables];
    this.operators = operators.map(({ name }) => name);
    this.rational = rational;
    this.generators = [...(rational ? [] : variables), ...this.operators];
    checkNames([...field.indeterminates, ...this.generators]);
    this.rules = operators.map(({ rule }) => rule);
    this.#product = productIn(this);
    this.zero = new Polynomial(this, []);
    this.one = this.constant(1n);
  }

  toString(): string {
    return this.#definition.title;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  constant(value: Scalar | C): Polynomial<C> {
    const coefficient = this.field.from(value);
    if (this.field.isZero(coefficient)) return this.zero;
    return new Polynomial(this, [{ coefficient, exponents: this.generators.map(() => 0) }]);
  }

  generator(name: string): Polynomial<C> {
    const index = this.field.indeterminates.indexOf(name);
    if (index >= 0) return this.constant(this.field.fraction(indeterminate(index)));
    if (!this.generators.includes(name)) throw new RangeError(`"${name}" is no generator of ${this}.`);
    const exponents = this.generators.map((other) => Number(other === name));
    return new Polynomial(this, [{ coefficient: this.field.one, exponents }]);
  }

  fromTerms(terms: Iterable<Term<C>>): Polynomial<C> {
    const checked = Array.from(terms, (term) => {
      const { exponents } = term;
      if (exponents.length !== this.generators.length || !exponents.every(isWhole)) {
        throw new RangeError(
          `Expected ${this.generators.length} whole exponents from 0, but got [${exponents}].`,
        );
      }
      const coefficient = this.field.from(term.coefficient);
      return coefficient === term.coefficient ? term : { coefficient, exponents };
    });
    return this.#collect(checked);
  }

  #collect(terms: Term<C>[]): Polynomial<C> {
    const { field } = this;
    if (isNormalForm(field, terms)) return new Polynomial(this, terms);
    const sum: Term<C>[] = [];
    for (const term of terms.sort((a, b) => degrevlex(b.exponents, a.exponents))) {
      const { coefficient, exponents } = term;
      const last = sum.at(-1);
      if (last === undefined || degrevlex(last.exponents, exponents) !== 0) sum.push(term);
      else sum[sum.length - 1] = { coefficient: field.add(last.coefficient, coefficient), exponents };
    }
    return new Polynomial(
      this,
      sum.filter(({ coefficient }) => !field.isZero(coefficient)),
    );
  }

  parse(text: string): Polynomial<C> {
    return parsePolynomial(this, text, () => commutativeRing(RATIONALS, []));
  }

  element(operand: Operand<C>): Polynomial<C> {
    if (typeof operand === "string") return this.parse(operand);
    if (typeof operand !== "object" || operand === null || !("terms" in operand))
      return this.#number(operand);
    const { ring, terms } = operand;
    if (ring === this) return operand;
    if (String(ring) === String(this)) return new Polynomial(this, terms);
    throw new TypeError(`Expected an element of ${this}, but got one of ${ring}.`);
  }

  #number(value: Scalar): Polynomial<C> {
    if (value !== undefined && value !== null && !Array.isArray(value) && !(value instanceof Matrix)) {
      return this.constant(value);
    }
    throw new TypeError(
      `Expected an element of ${this}, text or a number, but got ${JSON.stringify(value)}.`,
    );
  }

  matrix(rows: readonly (readonly Operand<C>[])[], columns?: number): Matrix<C> {
    if (!Array.isArray(rows) || !rows.every(Array.isArray)) {
      throw new TypeError('Expected a list of rows, each a list of entries, such as [["x"], ["y"]].');
    }
    const entries = rows.map((row) => row.map((entry: Operand<C>) => this.element(entry)));
    return new Matrix(this, entries, columns);
  }

  convert<D>(from: Polynomial<D>, values?: Substitution<C>): Polynomial<C>;
  convert<D>(from: Matrix<D>, values?: Substitution<C>): Matrix<C>;
  convert<D>(from: Polynomial<D> | Matrix<D>, values: Substitution<C> = {}): Polynomial<C> | Matrix<C> {
    if (from?.ring === undefined)
      throw new TypeError(`Expected an element or a matrix to convert, but got ${from}.`);
    const images = imagesIn(this, from.ring, values);
    if ("terms" in from) return mapNames(this, from, images);
    return Matrix.build(this, from.rows, from.columns, (i, j) => mapNames(this, from.entries[i][j], images));
  }

  fraction(a: Operand<C>): { numerator: Polynomial<C>; denominator: Polynomial<C> } {
    const { field } = this;
    const p = this.element(a);
    const denominator = field.fraction(field.denominator(contentOf(field, p.terms)));
    return { numerator: this.scale(p, denominator), denominator: this.constant(denominator) };
  }

  add(a: Operand<C>, b: Operand<C>): Polynomial<C> {
    return this.sum([a, b]);
  }

  sum(summands: readonly Operand<C>[]): Polynomial<C> {
    return this.#collect(summands.flatMap((summand) => this.element(summand).terms));
  }

  sub(a: Operand<C>, b: Operand<C>): Polynomial<C> {
    return this.add(a, this.neg(b));
  }

  neg(a: Operand<C>): Polynomial<C> {
    return this.#mapCoefficients(a, (c) => this.field.neg(c));
  }

  scale(a: Operand<C>, by: Scalar | C | string): Polynomial<C> {
    if (typeof by === "string" || by instanceof Polynomial) return this.mul(by, a);
    const [p, factor] = [this.element(a), this.field.from(by)];
    return this.field.isZero(factor) ? this.zero : this.#mapCoefficients(p, (c) => this.field.mul(c, factor));
  }

  #mapCoefficients(a: Operand<C>, change: (c: C) => C): Polynomial<C> {
    return new Polynomial(
      this,
      this.element(a).terms.map(({ coefficient, exponents }) => ({
        coefficient: change(coefficient),
        exponents,
      })),
    );
  }

  mul(a: Operand<C>, b: Operand<C>): Polynomial<C> {
    const left = this.element(a);
    const { terms } = this.element(b);
    if (left.terms.length !== 1 || left.order > 0)
      return new Polynomial(this, this.#product(left.terms, terms));
    // One term without operators, as in most of what is parsed, reorders nothing.
    const factor = left.terms[0];
    const scaled = terms.map(({ coefficient, exponents }) => ({
      coefficient: this.field.mul(factor.coefficient, coefficient),
      exponents: exponents.map((exponent, k) => exponent + factor.exponents[k]),
    }));
    return new Polynomial(this, scaled);
  }

  pow(a: Operand<C>, exponent: number): Polynomial<C> {
    if (!isWhole(exponent)) {
      throw new RangeError(`Expected a whole exponent from 0, but got ${exponent}.`);
    }
    const base = this.element(a);
    let power = this.one;
    for (let i = 0; i < exponent; i++) power = this.mul(base, power);
    return power;
  }

  equals(a: Operand<C>, b: Operand<C>): boolean {
    const [s, t] = [this.element(a).terms, this.element(b).terms];
    return (
      s.length === t.length &&
      s.every(
        (term, i) =>
          degrevlex(term.exponents, t[i].exponents) === 0 &&
          this.field.equals(term.coefficient, t[i].coefficient),
      )
    );
  }

  involution(a: Operand<C>): Polynomial<C> {
    if (this.operators.length === 0) return this.element(a);
    this.#involution ??= involutionOf(this, this.#product);
    return this.#involution(this.element(a));
  }

  adjoint(a: Operand<C>): Polynomial<C> {
    const { ring, images } = this.#definition.adjoints();
    return mapNames(ring, this.element(a), imagesIn(ring, this, images), true);
  }

  rightDivide(a: Operand<C>, b: Operand<C>): Division<C> {
    return divideOperators(this, "right", this.element(a), this.element(b));
  }

  leftDivide(a: Operand<C>, b: Operand<C>): Division<C> {
    return divideOperators(this, "left", this.element(a), this.element(b));
  }

  gcrd(...operands: readonly Operand<C>[]): Polynomial<C> {
    return greatestCommonRightDivisor(
      this,
      operands.map((a) => this.element(a)),
    );
  }

  lclm(...operands: readonly Operand<C>[]): Polynomial<C> {
    return leastCommonLeftMultiple(
      this,
      operands.map((a) => this.element(a)),
    );
  }

  rationalForm(): Ring<Coefficient> {
    return this.#definition.rationalForm();
  }

  apply(operator: Operand<C>, f: Operand<C>): Polynomial<C> {
    const operand = this.element(f);
    if (operand.order > 0)
      throw new TypeError(`Expected a function of the variables, but got the operator ${operand}.`);
    const first = this.generators.length - this.operators.length;
    const onOne = this.mul(operator, operand)
      .terms.filter(({ exponents }) =>
        this.rules.every((rule, i) => exponents[first + i] === 0 || !rule.killsConstants),
      )
      .map(({ coefficient, exponents }) => ({
        coefficient,
        exponents: exponents.map((e, k) => (k < first ? e : 0)),
      }));
    return this.#collect(onOne);
  }

  format(a: Operand<C>): string {
    return writeTerms(PLAIN, this.field, this.generators, this.element(a).terms);
  }

  latex(a: Operand<C>): string {
    const variables = this.rational ? [] : this.variables.map(latexName);
    const symbols = [...variables, ...this.#definition.operators.map(({ latex }) => latex)];
    return writeTerms(LATEX, this.field, symbols, this.element(a).terms);
  }
}

export function commutativeRing<C>(field: Field<C>, variables: readonly string[]): Ring<C> {
  const ring: Ring<C> = new OreRing({
    kind: "commutative",
    title: `${field}[${variables.join(", ")}]`,
    field,
    variables,
    operators: [],
    rational: false,
    rationalForm: () =>
      commutativeRing(fieldOf([...variables, ...field.indeterminates], field.characteristic), []),
    adjoints: () => ({ ring, images: {} }),
  });
  return ring;
}
