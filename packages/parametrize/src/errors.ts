import type { Path } from "./law.js";

/** A fault in a problem. `path` leads to the entry at fault, and `offset` into its text. */
export class ProblemError extends Error {
  override readonly name = "ProblemError";

  constructor(
    readonly code: string,
    message: string,
    readonly path?: Path,
    readonly offset?: number,
  ) {
    super(message);
  }
}

/** Such as `"a", "b" and "c"`. */
export function quoteAll(texts: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format([...new Set(texts)].map((text) => `"${text}"`));
}

/** Keeps a computed formula short enough for a message. */
export function abridge(text: string): string {
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}
