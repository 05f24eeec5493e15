import { latexName } from "@weylgp/algebra";
import type { ClosedForm, Part } from "../closed-form.js";
import { SymbolicKernel } from "./kernel.js";
import { letters } from "./notation.js";

/** Formulas with more terms than this are no longer for reading, and are left in their operator form. */
export const MAX_TERMS = 600;

/** One part of a process, with the names that its formulas use. */
export interface Setting {
  readonly part: Part;
  readonly kernel: SymbolicKernel;
  readonly digits: number;
  /** In the order of the part's coordinates. */
  readonly variables: readonly string[];
  readonly primed: readonly string[];
  readonly offsets: readonly string[];
  /** In the reader's order, each with its row in the part. */
  readonly quantities: readonly { readonly name: string; readonly symbol: string; readonly row: number }[];
  /** The symbol of each latent process. */
  readonly latents: readonly string[];
  letter(letter: string): string;
}

/** `letter`, with the number as a subscript if there are several. */
export function numbered(letter: string, index: number, count: number): string {
  return count > 1 ? `${letter}_{${index + 1}}` : letter;
}

export function settingOf(form: ClosedForm, index: number, digits: number): Setting {
  const part = form.parts[index];
  const { definition, expansion } = part.covariance;
  const letter = letters([...form.inputs, ...form.quantities]);
  const variables = definition.kernel.inputs.map(latexName);
  const order = Math.max(0, ...expansion.rows.flat().map(({ orders }) => orders.reduce((a, b) => a + b)));
  return {
    part,
    kernel: new SymbolicKernel(definition.kernel, part.theta, 2 * order, letter, digits),
    digits,
    variables,
    primed: variables.map((name) => `${name}'`),
    offsets: variables.map((name) => `${name} - ${name}'`),
    quantities: form.quantities.map((name) => ({
      name,
      symbol: latexName(name) + (form.parts.length > 1 ? `^{[${index + 1}]}` : ""),
      row: definition.quantities.findIndex((quantity) => quantity.name === name),
    })),
    latents: expansion.weights.map((_, l) => numbered(letter("g"), l, expansion.weights.length)),
    letter,
  };
}
