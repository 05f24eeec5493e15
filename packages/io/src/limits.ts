const MB = 2 ** 20;

/** The largest inputs that are read. Sizes are in bytes, or in characters for text. */
export const limits = Object.freeze({
  problemSize: 8 * MB,
  tableSize: 256 * MB,
  modelSize: 480 * MB,
  rows: 5_000_000,
  columns: 4096,
  /** Lines above a table's header, not counting comments and empty ones. */
  titleLines: 200,
  nesting: 32,
  aliases: 1000,
  /** Values in a problem, with aliases expanded. */
  values: 5_000_000,
  /** Inputs, outputs, derived quantities and parameters, each. */
  names: 256,
  nameLength: 64,
});
