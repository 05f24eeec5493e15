import { expect, test } from "vitest";
import { limits, readProblem, readSavedModel, readTable, validateProblem } from "../src/index.js";
import { flow, refusal } from "./support.js";

const H = "inputs: [x, y]\noutputs: [u, v]\n";
const names = (count) => Array.from({ length: count }, (_, index) => `a${index}`);
const table =
  (text, problem = flow) =>
  () =>
    readTable(text(), problem);
const problem = (text) => () => readProblem(H + text());
const laughs = () =>
  names(9)
    .map((name, level) => `${name}: &${name} [${(level ? `*a${level - 1}, ` : "1, ").repeat(9)}]`)
    .join("\n");

// Several inputs also hold a fault, which a reader that did not refuse at once would report instead.
test.each([
  ["a table's size", table(() => new Uint8Array(limits.tableSize + 1)), "256 MB"],
  ["a JSON table's size", table(() => `[{${" ".repeat(limits.jsonTableSize)}`), "64 MB"],
  ["lines", table(() => `x,y,u\n1,2,?!${"\n".repeat(2 * limits.rows)}`), "5000000 lines"],
  ["lines that end with CR", table(() => "\r".repeat(2 * limits.rows)), "5000000 lines"],
  [
    "cells",
    table(() => `x,${names(99)}\n${"1\n".repeat(limits.cells / 50)}`, { inputs: ["x"], outputs: names(99) }),
    "50000000 values",
  ],
  ["JSON rows", table(() => `[${"{}".repeat(limits.rows + 1)}`), "5000000 rows"],
  ["a Tecplot zone", table(() => "VARIABLES = x y u\nZONE I=100000, J=100000\n1 2 3"), "5000000 rows"],
  ["columns", table(() => `x,y,u,${names(limits.columns)}`), "4096 columns"],
  ["title lines", table(() => `${"# note\n".repeat(limits.titleLines + 1)}x,y,u\n1,2,3`), "first 1000 lines"],
  ["JSON nesting", table(() => "[".repeat(1e6)), "32 deep"],
  ["a problem's size", problem(() => "#".repeat(limits.problemSize)), "4 MB"],
  ["a problem's items", problem(() => `]${",".repeat(limits.problemItems)}`), "250000 lines and commas"],
  ["YAML nesting", problem(() => `a: ${"[".repeat(1e6)}`), "32 deep"],
  ["YAML nesting in blocks", problem(() => `a:\n${"- ".repeat(1e6)}`), "32 deep"],
  ["an alias inside its anchor", problem(() => "a: &a [*a]"), "32 deep"],
  ["aliases", problem(() => `b: [${"*a, ".repeat(limits.aliases + 1)}]`), "Aliases"],
  ["values that aliases repeat", problem(laughs), "Aliases"],
  [
    "names",
    () => validateProblem({ ...flow, parameters: Object.fromEntries(names(257).map((name) => [name, 1])) }),
    "256",
  ],
  ["a saved model's size", () => readSavedModel(new Uint8Array(limits.modelSize + 1)), "480 MB"],
])("refuses what is past the limit on %s", (_, read, limit) => {
  expect(refusal(read)).toMatchObject({ code: "limit", message: expect.stringContaining(limit) });
});

test("refuses an object that holds itself", () => {
  const kernel = { type: "sum", terms: [] };
  kernel.terms.push(kernel);
  expect(refusal(() => validateProblem({ ...flow, kernel })).code).toBe("limit");
});

test("refuses a saved model that is nested without end", () => {
  const text = `{"format": "weylgp-model", "version": 1, "payload": ${"[".repeat(1e6)}`;
  expect(refusal(() => readSavedModel(text)).message).toContain("nested too deep");
});

test("reads a table of 200,000 rows, and one of the most columns", () => {
  expect(readTable(`x,y,u\n${"0.5,1.5,2.5\n".repeat(200_000)}`, flow).rows).toBe(200_000);
  const wide = readTable(`${names(limits.columns - 3)},x,y,u\n${"0,".repeat(limits.columns - 3)}1,2,3`, flow);
  expect([...wide.columns.u]).toEqual([3]);
});
