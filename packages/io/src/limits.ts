import { InputError } from "./errors.js";

const MB = 2 ** 20;

/** The largest inputs that are read. Sizes are in bytes, or in characters for text. */
export const limits = Object.freeze({
  problemSize: 4 * MB,
  /** Lines and commas of a problem file, together. */
  problemItems: 250_000,
  tableSize: 256 * MB,
  jsonTableSize: 64 * MB,
  modelSize: 480 * MB,
  /** Rows of a table, and lines of its file. */
  rows: 5_000_000,
  columns: 4096,
  /** Rows times the columns that are used. */
  cells: 50_000_000,
  /** Lines above a table's first row, comments included. */
  titleLines: 1000,
  nesting: 32,
  /** Uses of YAML aliases, and the values that they repeat. */
  aliases: 1000,
  aliasedValues: 200_000,
  /** Values in a problem. */
  values: 5_000_000,
  /** Inputs, outputs, derived quantities and parameters, each. */
  names: 256,
  nameLength: 64,
});

export function checkSize(size: number, limit: number, what: string, wayOut: string): void {
  if (size > limit) throw new InputError("limit", `${what} is larger than ${limit / MB} MB. ${wayOut}`);
}

/** How often these characters occur. Counting stops just past `most`, so that a refusal is quick. */
export function occurrences(text: string, characters: string, most: number): number {
  let found = 0;
  for (const character of characters) {
    for (let at = text.indexOf(character); at !== -1 && found <= most; at = text.indexOf(character, at + 1))
      found++;
  }
  return found;
}

export const TOO_MANY_ROWS = `The table has more than ${limits.rows} rows or ${limits.cells} values. Thin it out.`;
