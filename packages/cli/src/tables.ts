import { type Columns, limits, type Problem, readPoints, readTable, type TableOptions } from "weylgp";
import { readInput, reading } from "./input.js";
import { terminal } from "./terminal.js";
import { count } from "./wording.js";

async function read(
  reader: typeof readTable,
  noun: string,
  path: string,
  problem: Problem,
  flags: TableOptions,
) {
  const wayOut = "Thin it out, or drop the columns that are not used.";
  const input = await readInput(path, () => ({ most: limits.tableSize, wayOut }));
  terminal.progress({ stage: `reading ${input.name}` });
  const { columns, headers, rows, skipped, warnings } = reading(input, (bytes) =>
    reader(bytes, problem, flags),
  );
  const sources = Object.entries(headers).map(([name, header]) => {
    if (header === name) return name;
    return `${name} from ${typeof header === "number" ? `column ${header}` : `"${header}"`}`;
  });
  terminal.note(`${input.name}: ${count(rows, noun)} read, ${skipped} skipped (${sources.join(", ")}).`);
  for (const warning of warnings) terminal.warn(`${input.name}: ${warning}`);
  return columns;
}

export function readData(path: string, problem: Problem, flags: TableOptions): Promise<Columns> {
  return read(readTable, "row", path, problem, flags);
}

export function readPointsFile(path: string, problem: Problem, flags: TableOptions): Promise<Columns> {
  return read(readPoints, "point", path, problem, { ...flags, missing: undefined });
}
