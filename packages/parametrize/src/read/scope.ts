/** Gives the names in a problem their meaning, and evaluates its expressions. */
import {
  type Expression,
  ExpressionError,
  type Polynomial,
  parseExpression,
  type RationalFunction,
  type Ring,
} from "@weylgp/algebra";
import { toNumber } from "@weylgp/rational";
import { ProblemError } from "../errors.js";
import type { LinearForm, Path } from "../law.js";
import { hintFor } from "../notation/hints.js";
import { whole } from "../polynomials.js";
import { call, multiply, pi, raise, type SmoothFormula } from "../smooth/formula.js";
import { FUNCTIONS, PI_NAMES } from "../smooth/functions.js";
import { constantOf, roundedToRational } from "../smooth/numeric.js";
import { formatFormula } from "../smooth/text.js";
import type { Value } from "./values.js";
import * as values from "./values.js";

/** The meaning of Dn, normal(…) and tangential(…) on one wall. */
export interface WallOperators {
  derivative(order: number, offset: number): Value;
  component(name: string, vector: readonly Value[], offset: number): Value;
}

/** Text from the problem, which starts `start` characters into the entry at `path`. */
export interface SourceText {
  readonly text: string;
  readonly path: Path;
  readonly start?: number;
}

/** A linear form with rational coefficients. */
export type SmoothForm = Omit<LinearForm, "scaled">;

const UNSUPPORTED = /^(a(rc)?(sin|cos|tan)h?|atan2|abs|sign|min|max|floor|erf|log10|log2)$/;
const COMPONENTS = ["normal", "tangential"];

/** Runs a step on some text, and gives its faults their place in the problem. */
export function located<T>({ path, start = 0 }: SourceText, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new ProblemError(error.code, error.message, path, start + error.offset);
  }
}

/** The factors of a*b*c, each with the place of the sign before it. */
function factorsOf(node: Expression): { node: Expression; offset: number }[] {
  if (node.type !== "product") return [{ node, offset: node.offset }];
  return [...factorsOf(node.left), { node: node.right, offset: node.offset }];
}

/** Refuses a constant such as log(0) where it is written. */
function checked(value: Value, offset: number): Value {
  values.at(offset, () => constantOf(values.formulaIn(value)));
  return value;
}

function realPower(base: Value, exponent: Value, offset: number): Value {
  if (!values.isFunction(base) || !values.isFunction(exponent))
    throw new ExpressionError("not-polynomial", "An exponent must be a whole number.", offset);
  const fraction = values.numberOf(exponent);
  const raised = (f: SmoothFormula) =>
    fraction ? raise(f, fraction) : call("exp", multiply(values.formulaIn(exponent), call("log", f)));
  return checked(values.mapped(base, raised, offset), offset);
}

function notRational(what: string, factor: SmoothFormula, { path, start }: SourceText): ProblemError {
  const message = `${what} must be polynomials or their quotients here, which ${formatFormula(factor)} is not. Use a polynomial approximation.`;
  return new ProblemError("not-polynomial", message, path, start);
}

export class Scope {
  readonly #known = new Map<string, Value>();
  readonly #resolving = new Set<string>();

  /** `definitions` are the parameters and derived quantities, which may refer to each other in any order. */
  constructor(
    readonly ring: Ring,
    readonly outputs: readonly string[],
    private readonly definitions: ReadonlyMap<string, SourceText>,
  ) {
    for (const name of ring.generators) this.#known.set(name, { rest: whole(ring.generator(name)) });
    for (const name of outputs) {
      const row = outputs.map((other) => whole(other === name ? ring.one : ring.zero));
      this.#known.set(name, { row, rest: whole(ring.zero) });
    }
  }

  has(name: string): boolean {
    return this.#known.has(name) || this.definitions.has(name);
  }

  lookUp(name: string, offset = 0): Value {
    const known = this.#known.get(name);
    if (known) return known;
    const source = this.definitions.get(name);
    if (source === undefined && PI_NAMES.includes(name)) return values.valueOfFormula(pi(this.ring));
    if (source === undefined) throw new ExpressionError("unknown-name", this.#unknown(name), offset);
    if (this.#resolving.has(name)) {
      throw new ExpressionError("circular", `"${name}" is defined in terms of itself. Write it out.`, offset);
    }
    this.#resolving.add(name);
    const value = this.value(source);
    const isNumber = () => values.isFunction(value) && constantOf(values.formulaIn(value)) !== undefined;
    if (
      source.path[0] === "parameters" &&
      values.numberOf(value) === undefined &&
      !located(source, isNumber)
    ) {
      throw new ProblemError(
        "not-constant",
        `The parameter "${name}" must be a number. Write it without inputs, outputs and derivatives.`,
        source.path,
      );
    }
    this.#known.set(name, value);
    return value;
  }

  #unknown(name: string): string {
    if (name === "Dn" || COMPONENTS.includes(name)) {
      return `"${name}" has a meaning only in a condition on a wall that one equation describes. Write it out with derivatives and coefficients.`;
    }
    if (FUNCTIONS.has(name))
      return `"${name}" needs its argument in brackets, as in ${name}(x) or ${name}(x)^2.`;
    if (name === "e") return 'Unknown name "e". For the exponential, write exp(x) or e^x.';
    if (UNSUPPORTED.test(name))
      return `"${name}" is not supported. The functions are ${[...FUNCTIONS.keys()].join(", ")}.`;
    return `Unknown name "${name}". ${hintFor(name, [...new Set([...this.#known.keys(), ...this.definitions.keys()])], this.ring.variables)}`;
  }

  evaluate(node: Expression, wall?: WallOperators): Value {
    const { offset } = node;
    const of = (child: Expression) => this.evaluate(child, wall);
    const isShort = (child: Expression, names: readonly string[]): child is Expression & { name: string } =>
      child.type === "name" && names.includes(child.name) && !this.has(child.name);
    switch (node.type) {
      case "number":
        return { rest: whole(this.ring.constant(node.value)) };
      case "name":
        return wall && node.name === "Dn" && !this.has("Dn")
          ? wall.derivative(1, offset)
          : this.lookUp(node.name, offset);
      case "negation":
        return values.negate(of(node.operand));
      case "sum":
        return values.sum(node.summands.map(of), offset);
      case "product":
        return values.product(
          factorsOf(node).map((factor) => ({ value: of(factor.node), offset: factor.offset })),
        );
      case "quotient":
        return values.divide(of(node.left), of(node.right), offset);
      case "power": {
        if (isShort(node.base, ["e"])) return values.mapped(of(node.exponent), (f) => call("exp", f), offset);
        const above = of(node.exponent);
        const exponent = values.numberOf(above);
        if (exponent?.d !== 1n) return realPower(of(node.base), above, offset);
        const count = toNumber(exponent);
        return wall && count > 0 && isShort(node.base, ["Dn"])
          ? wall.derivative(count, offset)
          : values.power(of(node.base), count, offset);
      }
      case "call": {
        if (wall && isShort(node.callee, COMPONENTS))
          return wall.component(node.callee.name, node.operands.map(of), offset);
        const named = isShort(node.callee, [...FUNCTIONS.keys()]) && FUNCTIONS.get(node.callee.name);
        if (named && node.operands.length > 1)
          throw new ExpressionError(
            "syntax",
            "This function takes one argument. Write decimals with a point, as in 0.5.",
            offset,
          );
        if (named) return checked(values.mapped(of(node.operands[0]), named, offset), offset);
        const callee = of(node.callee);
        if (callee.row)
          throw new ExpressionError(
            "syntax",
            'Outputs take no arguments. Write u for u(x), or * before "(" for a product.',
            offset,
          );
        if (values.isFunction(callee))
          throw new ExpressionError(
            "syntax",
            'An operator is missing before "(". Write products with *.',
            offset,
          );
        if (node.operands.length > 1)
          throw new ExpressionError("syntax", "A derivative acts on one expression, as in Dx(x*u).", offset);
        return values.apply(callee, of(node.operands[0]), offset);
      }
    }
  }

  value(source: SourceText, wall?: WallOperators): Value {
    return located(source, () => this.evaluate(parseExpression(source.text), wall));
  }

  /** A form whose coefficients may be any smooth functions. */
  generalForm(source: SourceText, given = this.value(source)): LinearForm {
    return located(source, () => {
      const value = values.settled(given);
      const [{ value: rational }, ...multiples] = values.multiplesOf(value);
      if (!value.row && !values.isFunction(value)) throw values.danglingOperator(0);
      const matters = (row?: LinearForm["row"]) => row?.some(({ numerator }) => !numerator.isZero);
      const scaled = multiples.flatMap(({ factor, value: { row } }) =>
        row && matters(row) ? [{ factor, row }] : [],
      );
      if (!rational.row || !(matters(rational.row) || scaled.length > 0)) {
        const message = `No output is left in this. Use at least one of ${this.outputs.join(", ")}.`;
        throw new ExpressionError("no-output", message, 0);
      }
      const smooth = values.formulaIn({ rest: whole(this.ring.zero), smooth: multiples });
      return {
        row: rational.row,
        offset: rational.rest,
        ...(smooth.terms.length > 0 && { smooth }),
        ...(scaled.length > 0 && { scaled }),
      };
    });
  }

  /** A form with rational coefficients, whose part without outputs may be any smooth function. */
  smoothForm(source: SourceText, value = this.value(source)): SmoothForm {
    const { scaled, ...form } = this.generalForm(source, value);
    if (scaled) throw notRational("The coefficients of the outputs", scaled[0].factor, source);
    return form;
  }

  form(source: SourceText, value = this.value(source)): LinearForm {
    const { smooth, ...form } = this.smoothForm(source, value);
    if (smooth) throw notRational("All terms", smooth, source);
    return form;
  }

  formula(source: SourceText, value = this.value(source)): SmoothFormula {
    return located(source, () => {
      if (value.row)
        throw new ExpressionError(
          "not-a-function",
          "Outputs cannot stand here. Use only inputs and parameters.",
          0,
        );
      if (!values.isFunction(value)) throw values.danglingOperator(0);
      return values.formulaIn(value);
    });
  }

  function(source: SourceText, value = this.value(source)): RationalFunction {
    const formula = this.formula(source, value);
    const exact = located(source, () => roundedToRational(formula));
    if (exact) return exact;
    throw notRational("All terms", formula, source);
  }

  /** An operator without denominators. */
  operator(source: SourceText, given = this.value(source)): Polynomial {
    const value = located(source, () => values.settled(given));
    if (value.smooth && !value.row) throw notRational("The coefficients", value.smooth[0].factor, source);
    if (!value.row && value.rest.denominator.length === 0) return value.rest.numerator;
    const fault = value.row
      ? "Outputs cannot stand here. Leave them out."
      : "This must be a polynomial. Multiply by its denominators.";
    throw new ProblemError("not-polynomial", fault, source.path, source.start);
  }

  polynomial(source: SourceText, value = this.value(source)): Polynomial {
    return this.operator(source, { rest: this.function(source, value) });
  }
}
