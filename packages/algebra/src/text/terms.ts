/** Sums of terms as text that the parser reads back, or as LaTeX. */
import type { Field } from "../fields/field.js";
import { type IntegerPolynomial, termsOf } from "../fields/polynomial-tree.js";
import { latexName } from "./latex-name.js";

export interface Notation {
  readonly times: string;
  name(name: string): string;
  power(base: string, exponent: number): string;
  bracket(text: string): string;
  fraction(above: Phrase, below: Phrase): string;
}

/** Text, and how loosely it binds: that decides on brackets. */
export interface Phrase {
  readonly text: string;
  readonly form: "sum" | "product" | "power";
}

export interface Signed extends Phrase {
  readonly negative: boolean;
}

export const PLAIN: Notation = {
  times: "*",
  name: (name) => name,
  power: (base, exponent) => `${base}^${exponent}`,
  bracket: (text) => `(${text})`,
  fraction: (above, below) =>
    `${above.form === "sum" ? `(${above.text})` : above.text}/${below.form === "power" ? below.text : `(${below.text})`}`,
};

export const LATEX: Notation = {
  times: " ",
  name: latexName,
  power: (base, exponent) => `${base}^{${exponent}}`,
  bracket: (text) => `\\left(${text}\\right)`,
  fraction: (above, below) => `\\frac{${above.text}}{${below.text}}`,
};

export function joinSigned(summands: readonly { negative: boolean; text: string }[]): string {
  let sum = "";
  for (const { negative, text } of summands)
    sum += (sum ? (negative ? " - " : " + ") : negative ? "-" : "") + text;
  return sum || "0";
}

function powers(notation: Notation, symbols: readonly string[], exponents: readonly number[]): string[] {
  const list: string[] = [];
  for (let k = 0; k < exponents.length; k++) {
    if (exponents[k] > 0)
      list.push(exponents[k] === 1 ? symbols[k] : notation.power(symbols[k], exponents[k]));
  }
  return list;
}

/** The sign is that of the first term, and is taken out of all. */
function integerPhrase(
  notation: Notation,
  { indeterminates: names, variableCount }: Field<unknown>,
  p: IntegerPolynomial,
): Signed {
  if (typeof p === "bigint") return { negative: p < 0n, text: `${p < 0n ? -p : p}`, form: "power" };
  // Parameters are written before variables.
  const turned = <T>(list: readonly T[]) =>
    variableCount ? [...list.slice(variableCount), ...list.slice(0, variableCount)] : list;
  const symbols = turned(names.map(notation.name));
  const terms = termsOf(p, names.length);
  const negative = terms[0].coefficient < 0n;
  const factors = terms.map(({ coefficient, exponents }) => {
    const list = powers(notation, symbols, turned(exponents));
    const size = coefficient < 0n ? -coefficient : coefficient;
    return size === 1n && list.length > 0 ? list : [`${size}`, ...list];
  });
  const text = joinSigned(
    terms.map(({ coefficient }, i) => ({
      negative: coefficient < 0n !== negative,
      text: factors[i].join(notation.times),
    })),
  );
  return { negative, text, form: terms.length > 1 ? "sum" : factors[0].length > 1 ? "product" : "power" };
}

function coefficientPhrase<C>(notation: Notation, field: Field<C>, c: C): Signed {
  const above = integerPhrase(notation, field, field.numerator(c));
  const denominator = field.denominator(c);
  if (denominator === 1n) return above;
  const below = integerPhrase(notation, field, denominator);
  return {
    negative: above.negative !== below.negative,
    text: notation.fraction(above, below),
    form: "product",
  };
}

function flipped(sum: string): string {
  return sum.replace(/ [+-] /g, (sign) => (sign === " + " ? " - " : " + "));
}

/** `symbols` are the generators, already in the notation. */
export function writeTerms<C>(
  notation: Notation,
  field: Field<C>,
  symbols: readonly string[],
  terms: readonly { readonly coefficient: C; readonly exponents: readonly number[] }[],
): string {
  return joinSigned(
    terms.map(({ coefficient, exponents }) => {
      const factors = powers(notation, symbols, exponents);
      const { negative, text, form } = coefficientPhrase(notation, field, coefficient);
      if (factors.length > 0) {
        if (text !== "1") factors.unshift(form === "sum" ? notation.bracket(text) : text);
        return { negative, text: factors.join(notation.times) };
      }
      // A sum that stands alone needs no brackets, once its sign is back in its other terms.
      return { negative, text: negative && form === "sum" ? flipped(text) : text };
    }),
  );
}

export function formatCoefficient<C>(field: Field<C>, coefficient: C): string {
  return writeTerms(PLAIN, field, [], [{ coefficient, exponents: [] }]);
}
