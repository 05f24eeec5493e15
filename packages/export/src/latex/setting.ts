import { latexName } from "@weylgp/algebra";
import { isExact } from "@weylgp/kernel/internal";
import type { ClosedForm, NamedFunctions, Part } from "../closed-form.js";
import { inputsOf, resolverOf } from "../functions.js";
import { SymbolicKernel } from "./kernel.js";
import { letters } from "./notation.js";
import { FunctionWriter } from "./smooth.js";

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
  /** The kernel's arguments, and their differences between two points. */
  readonly coordinates: readonly string[];
  readonly offsets: readonly string[];
  /** Whether all coefficients and modes are rational functions of the inputs, so that they can be multiplied out. */
  readonly isRational: boolean;
  /** Collects the definitions of what `write` has named. */
  readonly functions: FunctionWriter;
  write(f: NamedFunctions[string]): string;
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
  const variables = inputsOf(part).map(latexName);
  const coordinates =
    definition.warp?.coordinates.map((_, k, all) => numbered(letter("z"), k, all.length)) ?? variables;
  const [resolve, functions] = [resolverOf(part), new FunctionWriter(variables, digits, letter("h"))];
  const fields = [part.mean, ...part.modes.map(({ field }) => field)].flatMap(Object.values);
  const order = Math.max(0, ...expansion.rows.flat().map(({ orders }) => orders.reduce((a, b) => a + b)));
  return {
    part,
    kernel: new SymbolicKernel(definition.kernel, part.theta, 2 * order, letter, digits),
    digits,
    variables,
    primed: variables.map((name) => `${name}'`),
    coordinates,
    functions,
    write: (f) => functions.write(resolve(f)),
    isRational: isExact(definition, expansion) && !definition.inner && fields.every((f) => !("kind" in f)),
    offsets: coordinates.map((name) => `${name} - ${name}'`),
    quantities: form.quantities.map((name) => ({
      name,
      symbol: latexName(name) + (form.parts.length > 1 ? `^{[${index + 1}]}` : ""),
      row: definition.quantities.findIndex((quantity) => quantity.name === name),
    })),
    latents: expansion.weights.map((_, l) => numbered(letter("g"), l, expansion.weights.length)),
    letter,
  };
}
