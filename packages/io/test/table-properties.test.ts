import fc from "fast-check";
import { expect, test } from "vitest";
import { csvChunks, InputError, readProblem, readTable, writeCsv } from "../src/index.js";
import { flow, lists, refusal } from "./support.js";

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

test("written CSV reads back to the same doubles, with any delimiter and decimal mark", () => {
  const rows = fc.array(fc.tuple(finite, finite, finite, finite), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(";", "\t", " ", "|"), (values, delimiter) => {
      const columns = Object.fromEntries(
        ["x", "y", "u", "v"].map((name, at) => [name, values.map((row) => row[at])]),
      );
      const csv = writeCsv(columns);
      expect(lists(readTable(csv, flow))).toEqual(columns);
      const continental = csv.replaceAll(",", delimiter).replaceAll(".", ",");
      expect(lists(readTable(continental, flow, { decimal: "," }))).toEqual(columns);
    }),
    { seed: 1 },
  );
});

test.each([
  [readTable, 'Run 7\nx [m],y,"u",v\n0.5,1,2,3\n1.5,2,,4\n'],
  [readTable, 'TITLE="a"\nVARIABLES="x","y","u"\nZONE I=2, F=POINT\n1 2 3\n4 5 6\n'],
  [readTable, '{"data": [{"x": 1, "y": 2, "u": 3}, {"x": 4, "y": 5, "u": null}]}'],
  [
    readProblem,
    'inputs: &a [x]\noutputs: ["u"]\nkernel: {inputs: *a}\nboundaries:\n- {where: x, holds: u}\n',
  ],
])("a damaged file is read or refused, and never crashes the reader (%#)", (read, text) => {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom("", ...',;"\n\t #[]{}:=-*&!?|0e'));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const damaged = edits.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        text,
      );
      try {
        read(damaged, flow);
        return true;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 2, numRuns: 2000 },
  );
});

test("names stay text in a spreadsheet", () => {
  const names = ["ID", "=1+1", "@a", "-b", "TRUE", "mar1", 'a,"b', "θ", "u_sd"];
  const csv = writeCsv(Object.fromEntries(names.map((name) => [name, []])));
  expect(csv).toBe(`"ID",'=1+1,'@a,'-b,'TRUE,'mar1,"a,""b",θ,u_sd\n`);
  expect(
    lists(readTable(writeCsv({ x: [1], mar1: [2] }), { inputs: ["x"], outputs: ["mar1"] })).mar1,
  ).toEqual([2]);
});

test("long CSV comes in pieces, and may continue a file", () => {
  const x = Float64Array.from({ length: 30_000 }, (_, index) => index);
  const pieces = [...csvChunks({ x }, { header: false })];
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.join("")).toBe(`${x.join("\n")}\n`);
});

test("columns of different lengths are not written", () => {
  expect(refusal(() => writeCsv({ x: [1, 2], u: [1] })).code).toBe("wrong-length");
});
