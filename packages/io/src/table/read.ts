import { decode, type Source, sizeOf } from "../decode.js";
import { InputError } from "../errors.js";
import { checkSize, limits } from "../limits.js";
import { quantitiesOf } from "../problem/names.js";
import { readDelimited } from "./delimited.js";
import { isJson, readJson } from "./json.js";
import { DELIMITERS } from "./records.js";
import type { Request, Table, TableOptions, TableProblem } from "./table.js";
import { isTecplot, readTecplot } from "./tecplot.js";

function checkOption(name: string, value: string | undefined, allowed: readonly string[]): void {
  if (value === undefined || allowed.includes(value)) return;
  const choices = allowed.map((choice) => JSON.stringify(choice)).join(", ");
  throw new InputError("invalid-option", `The ${name} option must be one of ${choices}.`);
}

function read(
  source: Source,
  problem: TableProblem,
  purpose: Request["purpose"],
  options: TableOptions,
): Table {
  checkOption("delimiter", options.delimiter, DELIMITERS);
  checkOption("decimal", options.decimal, [".", ","]);
  checkSize(
    sizeOf(source),
    limits.tableSize,
    "The table",
    "Thin it out, or drop the columns that are not used.",
  );
  const expected = [
    ...problem.inputs,
    ...quantitiesOf(problem),
    ...Object.values(problem.columns ?? {}).map(String),
  ];
  const { text, garbled } = decode(source, options.encoding, expected);
  if (!/\S/.test(text))
    throw new InputError("empty", "The file is empty. Check that it is the right one, and complete.");

  const readFormat = isJson(text) ? readJson : isTecplot(text) ? readTecplot : readDelimited;
  const request = { text, garbled, problem, purpose, options };
  const collector = readFormat(request);
  const decimal = collector.numbers.settle();
  return (decimal ? readFormat({ ...request, options: { ...options, decimal } }) : collector).finish();
}

/**
 * Reads a problem's measurements from delimited text, Tecplot point data or JSON: every input, and the
 * outputs, derived quantities and `NAME_sd` that the file has. Other columns are ignored.
 *
 * @throws InputError, with a `place` where there is one, if the file is faulty, ambiguous or past a limit.
 */
export function readTable(source: Source, problem: TableProblem, options: TableOptions = {}): Table {
  return read(source, problem, "data", options);
}

/**
 * Reads points to predict at: as {@link readTable}, but only the inputs.
 *
 * @throws InputError as `readTable` does, and for a point that lacks an input.
 */
export function readPoints(source: Source, problem: TableProblem, options: TableOptions = {}): Table {
  return read(source, problem, "points", options);
}
