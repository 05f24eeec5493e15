/** The implicit products that books read in two ways. They are refused with both readings. */
import { ExpressionError } from "@weylgp/algebra";
import type { Vocabulary } from "./vocabulary.js";
import type { Word } from "./words.js";

/** A factor with its range in the written text. */
export interface Placed extends Word {
  readonly start: number;
  readonly end: number;
}

export function eitherOr(one: string, other: string, offset: number): ExpressionError {
  return new ExpressionError(
    "ambiguous",
    `This could be ${one} or ${other}. Write the one that you mean.`,
    offset,
  );
}

function quotient(above: string, divisor: string, factor: string, offset: number): ExpressionError {
  return eitherOr(`(${above.trim()}${divisor})*${factor}`, `${above.trim()}(${divisor}*${factor})`, offset);
}

/** Coordinates that run together after a slash, as in 1/xy. @param dividend where the quotient starts */
export function checkDivisor(text: string, divisor: Placed, dividend: number): void {
  const [, first, rest] = /^([^(*]+)\*([^*].*)/.exec(divisor.text) ?? [];
  if (first && divisor.kind === "function")
    throw quotient(text.slice(dividend, divisor.start), first, rest, divisor.start);
}

/** @param dividend where the quotient starts, if `left` is a divisor */
export function checkProduct(
  text: string,
  vocabulary: Vocabulary,
  left: Placed,
  right: Placed,
  dividend: number | undefined,
): void {
  const [before, after] = [left, right].map(({ start, end }) => text.slice(start, end).trim());
  const touches = left.end === right.start;
  // Nobody divides by an output, so 1/r du/dr has one reading.
  if (dividend !== undefined && (right.kind === "function" || touches))
    throw quotient(text.slice(dividend, left.start), before, after, left.start);
  if (!touches || right.kind !== "function") return;
  const [, base, exponent] = /^(e|[\d.]+)\s*\^\s*([^(]+)$/.exec(before) ?? [];
  if (base && !vocabulary.isDeclared(base))
    throw eitherOr(`${before}*${after}`, `${base}^(${exponent}*${after})`, left.start);
  const inside = /^\(([^()]*)\)/.exec(after)?.[1].split(",") ?? [];
  if (
    inside.length > 0 &&
    inside.every((name) => vocabulary.inputs.includes(name.trim())) &&
    vocabulary.kindOf(before) === "function"
  ) {
    const message = `${before}${after} could be a function of ${inside} or a product. Write the function out, or write ${before}*${inside[0]}.`;
    throw new ExpressionError("ambiguous", message, left.start);
  }
}
