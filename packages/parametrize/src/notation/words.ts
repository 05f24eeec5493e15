/** The meaning of one word that a problem does not declare: u_xx, Dxy, Δu, xy, a vector's name. */
import { ExpressionError } from "@weylgp/algebra";
import { PI_NAMES } from "../smooth/functions.js";
import { dotted, operatorFor } from "./derivatives.js";
import { type Kind, splittings, type Vocabulary } from "./vocabulary.js";

/** A factor in the core grammar, but for calls of the vector operations. */
export interface Word {
  readonly text: string;
  readonly kind: Kind;
}

/** The name by which spelt-out text calls a vector operation. No problem has a reason to declare it. */
export const operation = (name: string) => `__${name}`;

const SUBSCRIPTS = new Map([..."ₓₜᵣₙ₀₁₂₃₄₅₆₇₈₉"].map((mark, at) => [mark, "xtrn0123456789"[at]]));

const isAtom = (text: string) => /^[\p{L}\p{M}\p{Nd}_]+$/u.test(text);

/** The action of an operator. On a function it is no product: Dx*x is x*Dx + 1. */
export function applied(operator: string, { text, kind }: Word): Word {
  if (kind === "field" && isAtom(text) && !text.startsWith(operation("")))
    return { text: `${operator}*${text}`, kind };
  return { text: `${operator.includes("*") ? `(${operator})` : operator}(${text})`, kind };
}

export function laplacian(vocabulary: Vocabulary, written: string, offset: number): Word {
  const terms = vocabulary.axesFor(written, offset).map((axis) => `D${axis}^2`);
  return { text: `(${terms.join(" + ")})`, kind: "operator" };
}

function ambiguous(word: string, readings: readonly string[], offset: number): ExpressionError {
  const message = `"${word}" could be ${readings.join(" or ")}. Write the one that you mean.`;
  return new ExpressionError("ambiguous", message, offset);
}

export class Words {
  /** @param onWall whether n is the normal */
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly onWall: boolean,
  ) {}

  /** A declared name or a vector. */
  known(word: string): Word | undefined {
    const { vocabulary } = this;
    const kind = vocabulary.kindOf(word);
    if (kind) return { text: word, kind };
    if (this.onWall && word === "n" && !vocabulary.isDeclared(word))
      return { text: operation("normal"), kind: "function" };
    const names = vocabulary
      .vector(word)
      ?.flat()
      .flatMap((text) => text.split(/[^\p{L}\p{M}\p{Nd}_]+/u));
    if (!names) return undefined;
    const isField = names.some((name) => vocabulary.quantities.some((quantity) => name.includes(quantity)));
    return { text: operation(`named_${word}`), kind: isField ? "field" : "function" };
  }

  /**
   * Undefined for a word that has no meaning here; the reader of the core grammar reports it.
   * @throws ExpressionError if it has two.
   */
  meaning(word: string, offset: number): Word | undefined {
    const { vocabulary } = this;
    const known = this.known(word);
    if (known) return known;
    if (word === "Dn") return { text: word, kind: "operator" };
    const lowered = word.replace(
      /[ₓₜᵣₙ₀-₉]+/g,
      (marks) => `_${[...marks].map((mark) => SUBSCRIPTS.get(mark)).join("")}`,
    );
    if (lowered !== word)
      return (
        this.meaning(lowered, offset) ??
        (/_\d/.test(lowered) ? this.known(lowered.replace("_", "")) : undefined)
      );
    const newton = dotted(word, vocabulary);
    const moving = newton && this.known(newton.stem);
    if (newton && moving) return applied(newton.operator, moving);
    const operator = word[0] === "D" && operatorFor(word.slice(1), vocabulary, offset);
    if (operator)
      return {
        text: operator.includes("*") || operator.includes("^") ? `(${operator})` : operator,
        kind: "operator",
      };
    return this.#normalComponent(word) ?? this.#subscripted(word, offset) ?? this.#runTogether(word, offset);
  }

  #normalComponent(word: string): Word | undefined {
    if (!this.onWall || word[0] !== "n" || this.vocabulary.isDeclared("n")) return undefined;
    const unit = this.vocabulary.directions.map((axis) =>
      Number(word === `n${axis}` || word === `n_${axis}`),
    );
    return unit.includes(1) ? { text: `normal(${unit.join(", ")})`, kind: "function" } : undefined;
  }

  #subscripted(word: string, offset: number): Word | undefined {
    const { vocabulary } = this;
    // The longest stem wins, so that u_x_y is the derivative of a declared u_x.
    for (let cut = word.lastIndexOf("_"); cut > 0; cut = word.lastIndexOf("_", cut - 1)) {
      const [stem, subscript] = [word.slice(0, cut), word.slice(cut + 1)];
      const of = this.known(stem);
      const operator = of?.kind === "field" && operatorFor(subscript, vocabulary, offset);
      if (!of || !operator) continue;
      const component = vocabulary.vector(stem)?.[vocabulary.directions.indexOf(subscript)];
      if (component || (vocabulary.vector(stem) && subscript === "n"))
        throw ambiguous(
          word,
          [`the component ${component ?? `n·${stem}`}`, `the derivative ${operator}*${stem}`],
          offset,
        );
      return applied(operator, of);
    }
    return undefined;
  }

  /** Only coordinates may run together, as in xy or πx. Any other word may be a name that was left undeclared. */
  #runTogether(word: string, offset: number): Word | undefined {
    const { vocabulary } = this;
    const coordinates = splittings(word, [...vocabulary.inputs, "π"]).map((way) => way.join("*"));
    if (coordinates.length === 1 && !PI_NAMES.includes(word))
      return { text: coordinates[0], kind: "function" };
    const readings = splittings(word, vocabulary.names).flatMap((way) => {
      const [first, ...rest] = way;
      const fields = way.filter((name) => vocabulary.kindOf(name) === "field").length;
      const operator = vocabulary.kindOf(first) === "field" && operatorFor(rest.join(""), vocabulary, offset);
      if (fields > 1 || PI_NAMES.includes(word)) return [];
      return [...(operator ? [`the derivative ${operator}*${first}`] : []), `the product ${way.join("*")}`];
    });
    if (readings.length > 1) throw ambiguous(word, readings, offset);
    if (readings.length === 0) return undefined;
    throw new ExpressionError(
      "unknown-name",
      `Unknown name "${word}". Declare it, or write ${readings[0]} with its signs.`,
      offset,
    );
  }
}
