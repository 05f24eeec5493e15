/**
 * Spells out what people leave implicit: products, powers, derivatives, and the operands of ∇. The result is text for
 * the one parser of expressions, which knows the precedences; here only the extent of a single factor is found.
 */
import { ExpressionError } from "@weylgp/algebra";
import { FUNCTIONS, PI_NAMES } from "../smooth/functions.js";
import { checkDivisor, checkProduct, eitherOr, type Placed } from "./ambiguity.js";
import { fractionAt, fromSuperscript, matchAt, NAME, operatorFor, primesOperator } from "./derivatives.js";
import type { Kind, Vocabulary } from "./vocabulary.js";
import { applied, laplacian, operation, type Word, Words } from "./words.js";

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const SUBSCRIPT = /(?:[₀-₉]+|(?<=_)\{[^{}]*\})?/y;
const STARTS_FACTOR = /[\p{L}\d_([∂∇∆√]|\.\d/uy;
const LAPLACIANS = ["Δ", "∆", "laplacian", "laplace", "lap"];
const PREFIXES = new Map(Object.entries({ div: "div", grad: "grad", curl: "curl", rot: "curl" }));
/** Vector operations with arguments in brackets, and the short forms of the core grammar. */
const [OPERATIONS, SHORT_FORMS] = [
  ["dot", "cross", "transpose", "trace"],
  ["normal", "tangential"],
];
/** As in the parser, whose refusal this one anticipates. */
const MAX_DEPTH = 200;
const LONGEST_WORD = 256;

const kindOfAll = (parts: readonly { kind: Kind }[]): Kind =>
  (["field", "operator"] as const).find((kind) => parts.some((part) => part.kind === kind)) ?? "function";

class Speller {
  #at = 0;
  #depth = 0;
  readonly #words: Words;

  constructor(
    private readonly text: string,
    private readonly vocabulary: Vocabulary,
    onWall: boolean,
  ) {
    this.#words = new Words(vocabulary, onWall);
  }

  whole(): string {
    let spelt = this.#sequence().text;
    // A stray comma or bracket is left for the parser to report.
    while (this.#at < this.text.length) spelt += this.text[this.#at++] + this.#sequence().text;
    return spelt;
  }

  #take(pattern: RegExp): string | undefined {
    const found = matchAt(pattern, this.text, this.#at)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #sees(pattern: RegExp): boolean {
    return (
      matchAt(pattern, this.text, this.#at + (matchAt(/\s*/y, this.text, this.#at)?.[0].length ?? 0)) !== null
    );
  }

  /** Factors and the signs between them, up to a comma or a closing bracket. */
  #sequence(): Word {
    const factors: Placed[] = [];
    let text = "";
    /** The factor just before, and the dividend's start if it is a divisor. */
    let [previous, dividend]: [Placed?, number?] = [];
    for (;;) {
      const space = this.#take(/\s*/y);
      if (this.#at >= this.text.length || this.#sees(/[,)\]]/y))
        return { text: text + space, kind: kindOfAll(factors) };
      if (!this.#sees(STARTS_FACTOR)) {
        const sign = this.#take(/\*\*|./suy);
        text += space + (sign === "." || sign === "∙" || sign === "•" ? "·" : (sign as string));
        dividend =
          sign === "/" ? previous?.start : /[-+−]/.test(sign ?? "") && !previous ? dividend : undefined;
        previous = undefined;
        continue;
      }
      const factor = this.#factor();
      const isProduct = previous && !/^[\d.]/.test(this.text[factor.start]);
      if (previous && isProduct) checkProduct(this.text, this.vocabulary, previous, factor, dividend);
      if (!previous && dividend !== undefined) checkDivisor(this.text, factor, dividend);
      text += (isProduct ? "*" : space || (previous ? " " : "")) + factor.text;
      if (previous) dividend = undefined;
      previous = factor;
      factors.push(factor);
    }
  }

  /** A primary with its powers and primes; an operator with what it acts on. */
  #factor(): Placed {
    this.#take(/\s*/y);
    const start = this.#at;
    if (++this.#depth > MAX_DEPTH)
      throw new ExpressionError(
        "limit",
        `More than ${MAX_DEPTH} brackets or factors are nested. Simplify the expression.`,
        start,
      );
    let factor = this.#primary();
    for (;;) {
      const at = this.#at;
      const [primes, power] = [this.#take(/['′″‴⁗’]+/y), this.#power()];
      if (primes) factor = applied(primesOperator(primes, this.vocabulary, at), factor);
      if (power === "^T") factor = { ...factor, text: `${operation("transpose")}(${factor.text})` };
      else if (power) factor = { ...factor, text: factor.text + power };
      else if (factor.kind === "operator" && this.#sees(/\(/y)) factor = this.#called(factor);
      else if (factor.kind === "operator" && this.#sees(STARTS_FACTOR)) factor = this.#juxtaposed(factor);
      else if (!primes) break;
    }
    this.#depth--;
    return { ...factor, start, end: this.#at };
  }

  #power(): string | undefined {
    const raised = this.#take(/[⁰¹²³⁴-⁹⁻]+/y);
    if (raised) return `^${fromSuperscript(raised)}`;
    if (this.#take(/ᵀ/y) || (!this.vocabulary.isDeclared("T") && this.#take(/\^T\b/y))) return "^T";
    const sign = this.#take(/\s*(?:\^|\*\*)[-+−–\s]*/y);
    if (!sign || !this.#sees(STARTS_FACTOR)) return sign;
    const { text } = this.#primary();
    if (/^[^(]*\*/.test(text))
      throw new ExpressionError(
        "ambiguous",
        "It is unclear where this exponent ends. Put it in brackets.",
        this.#at - 1,
      );
    return sign + text;
  }

  #called(operator: Word): Word {
    const space = this.#take(/\s*/y);
    const operand = this.#group();
    const bracketed = operand.text[0] === "(" ? operand.text : `(${operand.text})`;
    return { text: operator.text + space + bracketed, kind: operand.kind };
  }

  #juxtaposed(operator: Word): Word {
    const operand = this.#factor();
    if (operand.kind === "field") return applied(operator.text, operand);
    return { text: `(${operator.text}*${operand.text})`, kind: "operator" };
  }

  /** The items in brackets, and the closing bracket if it is there. */
  #items(): { items: Word[]; closing: string } {
    this.#at++;
    const items = [this.#sequence()];
    while (this.#take(/,/y)) items.push(this.#sequence());
    return { items, closing: this.#take(/[)\]]/y) ? ")" : "" };
  }

  #group(): Word {
    const start = this.#at;
    const { items, closing } = this.#items();
    // (0,5) is likelier a decimal than a vector.
    const isVector =
      items.length > 1 && !/^\([^,]*\d,\d+[^\d,)][^,]*$/.test(this.text.slice(start, this.#at));
    return {
      text: `${isVector ? operation("vector") : ""}(${items.map(({ text }) => text)}${closing}`,
      kind: kindOfAll(items),
    };
  }

  #call(name: string): Word {
    const space = this.#take(/\s*/y);
    const { items, closing } = this.#items();
    return { text: `${name}${space}(${items.map(({ text }) => text)}${closing}`, kind: kindOfAll(items) };
  }

  /** The operand of sin or grad. Without brackets it is one factor, so that no product may follow it. */
  #operandOf(written: string, offset: number, mayFollow?: RegExp): Word {
    if (!this.#sees(STARTS_FACTOR))
      throw new ExpressionError(
        "syntax",
        `"${written}" needs its argument in brackets, as in ${written}(…).`,
        offset,
      );
    const isBracketed = this.#sees(/[([]/y);
    this.#take(/\s*/y);
    const operand = isBracketed ? this.#group() : this.#factor();
    const goesOn =
      (this.#sees(STARTS_FACTOR) && !(mayFollow && this.#sees(mayFollow))) || this.#sees(/[*/]/y);
    if (isBracketed || operand.kind === "field" || !goesOn) return operand;
    const rest = /^\s*[*/]?\s*([^\s+*/=),-]*)/.exec(this.text.slice(this.#at))?.[1];
    const sign = this.#sees(/\//y) ? "/" : "*";
    throw eitherOr(
      `${written}(${operand.text})${sign}${rest}`,
      `${written}(${operand.text}${sign}${rest})`,
      offset,
    );
  }

  #prefixed(name: string, written: string, offset: number): Word {
    const { text, kind } = this.#operandOf(written, offset);
    return { text: `${operation(name)}(${text})`, kind };
  }

  #nabla(written: string, offset: number): Word {
    const power = this.#power();
    const half = Number(power?.replace(/[\^*\s]/g, "")) / 2;
    if (power && !(Number.isInteger(half) && half > 0))
      throw new ExpressionError("syntax", "Only even powers of ∇ have a meaning, as in ∇² or ∇⁴.", offset);
    const operator = laplacian(this.vocabulary, written, offset);
    if (power) return half === 1 ? operator : { ...operator, text: `${operator.text}^${half}` };
    const sign = this.#take(/\s*[·⋅∙•.×]/y)?.trim();
    if (sign) return this.#prefixed(sign === "×" ? "curl" : "div", written + sign, offset);
    if (this.#sees(STARTS_FACTOR)) return this.#prefixed("grad", written, offset);
    return {
      text: `${operation("vector")}(${this.vocabulary.directions.map((axis) => `D${axis}`)})`,
      kind: "operator",
    };
  }

  #function(name: string, offset: number): Word {
    const power = this.#power() ?? "";
    if (/[-−–]/.test(power))
      throw new ExpressionError(
        "ambiguous",
        `${name}${power} could be the inverse function or 1/${name}(…). Only the latter is supported; write that.`,
        offset,
      );
    const factor = this.#sees(/\(/y) ? this.#call(name) : undefined;
    const others = new RegExp(`(?:${[...FUNCTIONS.keys()].join("|")})\\b`, "y");
    const operand = factor ?? this.#operandOf(name, offset, others);
    return { text: (factor ? factor.text : `${name}(${operand.text})`) + power, kind: operand.kind };
  }

  #fraction(): Word | undefined {
    const fraction = fractionAt(this.text, this.#at, this.vocabulary);
    if (!fraction) return undefined;
    const [from, to] = fraction.operand;
    this.#at = from;
    const operand = from < to ? this.#primary() : undefined;
    this.#at = fraction.end;
    return operand
      ? applied(fraction.operator, operand)
      : { text: `(${fraction.operator})`, kind: "operator" };
  }

  /** ∂x, ∂_x or ∂ₓ, which a name may follow at once. */
  #partial(offset: number): Word {
    const word = this.#take(/[\p{L}\p{Nd}_]*(?:\{[^{}]*\})?/uy) ?? "";
    for (let end = Math.min(word.length, LONGEST_WORD); end > 0; end--) {
      const operator = operatorFor(word.slice(0, end).normalize("NFKC"), this.vocabulary, offset);
      if (!operator) continue;
      this.#at -= word.length - end;
      return { text: `(${operator})`, kind: "operator" };
    }
    throw new ExpressionError(
      "syntax",
      `A derivative is taken by one of ${this.vocabulary.inputs.join(", ")}, as in ∂u/∂${this.vocabulary.inputs[0]}.`,
      offset,
    );
  }

  #primary(): Word {
    const offset = this.#at;
    const number = this.#take(NUMBER);
    if (number) return { text: number, kind: "function" };
    if (this.#sees(/[([]/y)) return this.#group();
    const fraction = this.#fraction();
    if (fraction) return fraction;
    if (this.#take(/∂/y)) return this.#partial(offset);
    if (this.#take(/√/y)) return this.#function("sqrt", offset);
    const word = (this.#take(/[∇∆]/y) ?? this.#take(NAME) ?? "") + (this.#take(SUBSCRIPT) ?? "");
    return this.#word(word, offset);
  }

  #word(written: string, offset: number): Word {
    const { vocabulary } = this;
    let word = written;
    if (!vocabulary.isDeclared(word)) word = this.#firstWord(word);
    this.#at -= written.length - word.length;
    if (!vocabulary.isDeclared(word)) {
      if (FUNCTIONS.has(word)) return this.#function(word, offset);
      if (LAPLACIANS.includes(word)) return laplacian(vocabulary, word, offset);
      if (word === "∇" || word === "nabla") return this.#nabla(word, offset);
      if (PREFIXES.has(word)) return this.#prefixed(PREFIXES.get(word) as string, word, offset);
      if (OPERATIONS.includes(word) && this.#sees(/\(/y)) return this.#call(operation(word));
      if (SHORT_FORMS.includes(word) && this.#sees(/\(/y)) return this.#call(word);
    }
    const isConstant = !vocabulary.isDeclared(word) && (PI_NAMES.includes(word) || word === "e");
    const meaning = isConstant || word.length > LONGEST_WORD ? undefined : this.#words.meaning(word, offset);
    if (meaning?.kind === "field" && this.text[this.#at] === "(") return this.#withArguments(meaning);
    if (!meaning && !isConstant && this.#sees(/\(/y)) return this.#call(word);
    return meaning ?? { text: word, kind: "function" };
  }

  /** Δ and ᵀ are letters, so they run together with names, as in kΔu. So does π with a function, as in πsin(x). */
  #firstWord(word: string): string {
    if (word[0] === "π" && FUNCTIONS.has(word.slice(1))) return "π";
    const [first] = /^[^Δᵀ]+|^./.exec(word) ?? [word];
    return (first === "Δ" ? !this.vocabulary.isDeclared(first) : this.#words.known(first)) ? first : word;
  }

  /** u(x, t) is u. Anything else, such as u(0), is left for the reader to refuse. */
  #withArguments(field: Word): Word {
    const { inputs } = this.vocabulary;
    const names = matchAt(/\(([^()]*)\)/y, this.text, this.#at)?.[1]
      .split(",")
      .map((name) => name.trim());
    const { text } = this.#call(field.text);
    return names?.length === inputs.length && inputs.every((input) => names.includes(input))
      ? field
      : { ...field, text };
  }
}

/**
 * Text in the core grammar stays as it is.
 * @throws ExpressionError for notation that has two readings.
 */
export function spellOut(text: string, vocabulary: Vocabulary, onWall: boolean): string {
  return new Speller(text, vocabulary, onWall).whole();
}
