import { describe, expect, test } from "vitest";
import { readPoints, readTable } from "../src/index.js";
import { bytes, flow, lists, utf8, utf16be, utf16le } from "./support.js";

const CLEAN = { x: [0.5, 1.5], y: [-2, 0.25], u: [1234.5, 0.001], v: [4, -0.75] };
const ROWS = "0.5,-2,1234.5,4\n1.5,0.25,0.001,-0.75\n";
const CSV = `x,y,u,v\n${ROWS}`;
const BLANK_ROWS = ROWS.replaceAll(",", " ");
const [FIRST, SECOND] = BLANK_ROWS.split("\n");
const delimited = (delimiter) => CSV.replaceAll(",", delimiter);
const RECORDS = [0, 1].map((row) =>
  Object.fromEntries(Object.entries(CLEAN).map(([name, all]) => [name, all[row]])),
);

describe("gives the clean file's result", () => {
  test.each(
    Object.entries({
      commas: CSV,
      tabs: delimited("\t"),
      semicolons: delimited(";"),
      spaces: delimited(" "),
      bars: delimited("|"),
      "a space after each comma": delimited(", "),
      "columns lined up with spaces": delimited("    ").replace(/^/gm, "  "),
      "columns lined up with tabs": delimited("\t\t"),
      "Excel's sep= line": `sep=;\n${delimited(";")}`,
      "a delimiter at the end of each line": CSV.replaceAll("\n", ",\n"),
      "every cell quoted": CSV.replace(/[^,\n]+/g, '"$&"'),

      "decimal commas and semicolons": delimited(";").replaceAll(".", ","),
      "decimal commas and tabs": delimited("\t").replaceAll(".", ","),
      "decimal commas and spaces": delimited(" ").replaceAll(".", ","),
      "decimal commas in quotes": CSV.replace(/[^,\n]+/g, '"$&"').replaceAll(".", ","),
      "commas between thousands": CSV.replace("1234.5", '"1,234.5"'),
      "points between thousands": delimited(";").replaceAll(".", ",").replace("1234", "1.234"),
      "narrow spaces between thousands": CSV.replace("1234", "1\u202f234"),
      "typographic minus signs": CSV.replaceAll("-", "−"),
      "plus signs and bare points": "x,y,u,v\n+.5,-2.,+1234.5,4\n1.5,.25,1e-3,-.75\n",
      "Fortran exponents": "x y u v\n5.0D-01 -0.2d+01 1.2345Q3 4.0E+00\n1.5D0 2.5-001 1.0d-3 -0.075+001\n",

      "UTF-8": utf8(CSV),
      "an ArrayBuffer": utf8(CSV).buffer,
      "UTF-8 with a byte-order mark": utf8(`\ufeff${CSV}`),
      "text with a byte-order mark": `\ufeff${CSV}`,
      "UTF-16 LE with a mark": utf16le(`\ufeff${delimited("\t")}`),
      "UTF-16 BE with a mark": utf16be(`\ufeff${CSV}`),
      "UTF-16 LE without a mark": utf16le(CSV),
      "UTF-16 BE without a mark": utf16be(CSV),
      "Windows-1252 in the title and units": bytes(`Me\xdfreihe 3\nx [\xb5m],y [\xb5m],u,v\n${ROWS}`),
      "Shift JIS in a comment": bytes(`# \x91\xaa\x92\xe8\n${CSV}`),
      "CR LF": CSV.replaceAll("\n", "\r\n"),
      "CR alone": CSV.replaceAll("\n", "\r"),
      "CR CR LF": CSV.replaceAll("\n", "\r\r\n"),
      "no last line end": CSV.trimEnd(),
      "a DOS end-of-file mark": `${CSV}\x1a`,

      "comments of every kind": `# one\n% two\n! three\n// four\n${CSV.replace("\n1.5", "\n# between\n1.5")}`,
      "a comment after a row": `x y u v\n${FIRST} # calm\n${SECOND}\n`,
      "title rows": `Wind tunnel, run 7\nDate,2024-05-01\nRe,36000,,\n\n${CSV}`,
      "a title in brackets": `[2024-05-01] run 7\n${CSV}`,
      "a title that mentions the names": `Profiles of u and v over x and y\n${CSV}`,
      "empty rows": `\n\nx,y,u,v\n\n${ROWS.replace("\n", "\n,,,\n  \n")}\n\n`,
      "a header repeated by joining files": `x,y,u,v\n${ROWS.replace("\n", "\nx,y,u,v\n")}`,

      "headers in capitals": `X,Y,U,V\n${ROWS}`,
      "headers with units": `x [m],y (m),"u, m/s",V in m/s\n${ROWS}`,
      "headers with units between spaces": `x [m] y [m] u (m / s) v (m / s)\n${BLANK_ROWS}`,
      "the header in a comment, as NumPy writes it": `# x y u v\n${BLANK_ROWS}`,
      "other columns, in another order":
        'v,note,y,x,u\n4,"two\nlines, ""quoted""",-2,0.5,1234.5\n-0.75,5" pipe,0.25,1.5,0.001',
      "a zero byte in a note": utf8(`x,y,u,v,note\n${ROWS.replace("\n", ",a\0b\n")}`),
      "a note left off the end": `x,y,u,v,note\n${ROWS.replace("\n", ",calm\n")}`,
      "the index of pandas": `,x,y,u,v\n0,${ROWS.replace("\n", "\n1,")}`,
      "the row names of R": `"x" "y" "u" "v"\n"1" ${FIRST}\n"2" ${SECOND}\n`,

      "Tecplot with a comment and zones": `#Made up\nvariables="x","y","u","v"\nzone t="a, x=0.5"\n ${FIRST}\nzone t="b"\n ${SECOND}\n`,
      "Tecplot with bare names and no zone": `VARIABLES = X, Y, U, V\n${BLANK_ROWS}`,
      "Tecplot with a name to a line and wrapped points": `TITLE = "t"\nVARIABLES = "x"\n"y"\n"u"\n"v"\nZONE T="a"\n I=2, J=1, K=1, ZONETYPE=Ordered\n DATAPACKING=POINT\n DT=(SINGLE SINGLE SINGLE SINGLE )\n0.5 -2 1234.5\n4 1.5 0.25\n0.001 -0.75\n`,
      "Tecplot with its header on one line": `TITLE="D:\\run" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", DATASETAUXDATA Application="PIV" DATASETAUXDATA I="9" ZONE I=2, J=1, F=POINT\n${ROWS.replaceAll(",", ", ")}`,
      "Tecplot with elements": `VARIABLES = x y u v\nZONE N=2, E=1, F=FEPOINT, ET=LINESEG\n${BLANK_ROWS}1 2\n`,

      "JSON records": JSON.stringify(RECORDS, null, 2),
      "JSON columns": JSON.stringify(CLEAN),
      "JSON lines": RECORDS.map((record) => JSON.stringify(record)).join("\n"),
      "JSON rows under a header": JSON.stringify([Object.keys(CLEAN), ...RECORDS.map(Object.values)]),
      "JSON records inside a map": JSON.stringify({ title: "run 7", data: RECORDS }),
      "JSON as pandas splits it": JSON.stringify({
        columns: Object.keys(CLEAN),
        index: [0, 1],
        data: RECORDS.map(Object.values),
      }),
      "JSON columns by row label": JSON.stringify(
        Object.fromEntries(Object.entries(CLEAN).map(([name, all]) => [name, { ...all }])),
      ),
      "JSON with numbers as text": JSON.stringify(RECORDS, (_, value) =>
        typeof value === "number" ? `${value}` : value,
      ),
      "JSON in UTF-16": utf16le(`\ufeff${JSON.stringify(CLEAN)}`),
    }),
  )("for %s", (_, source) => {
    const table = readTable(source, flow);
    expect(lists(table)).toEqual(CLEAN);
    expect(table).toMatchObject({ rows: 2, skipped: 0, warnings: [] });
  });

  test.each([
    ["no header, by a list", ROWS, ["x", "y", "u", "v"]],
    ["no header, with a column to ignore", ROWS.replace(/^(?=.)/gm, "9,"), ["_", "x", "y", "u", "v"]],
    ["no header, by numbers", `A title\n${BLANK_ROWS}`, { x: 1, y: 2, u: 3, v: 4 }],
    ["no header, spaces and decimal commas", BLANK_ROWS.replaceAll(".", ","), ["x", "y", "u", "v"]],
    ["no header, in JSON", JSON.stringify(RECORDS.map(Object.values)), ["x", "y", "u", "v"]],
    ["other headers", `x/c,y/c,u/Uinf,v/Uinf\n${ROWS}`, { x: "x/c", y: "y/c", u: "u/Uinf", v: "v/Uinf" }],
    ["headers that swap two names", `y,x,u,v\n${ROWS}`, { x: "y", y: "x" }],
    ["a header in Windows-1252", bytes(`x,H\xf6he,u,v\n${ROWS}`), { y: "Höhe" }],
    ["a header in Windows-1251", bytes(`x,\xe2\xfb\xf1\xee\xf2\xe0,u,v\n${ROWS}`), { y: "высота" }],
    ["a header in GBK", bytes(`x,\xb8\xdf\xb6\xc8,u,v\n${ROWS}`), { y: "高度" }],
  ])("with columns, for %s", (_, source, columns) => {
    expect(lists(readTable(source, { ...flow, columns }))).toEqual(CLEAN);
  });
});

describe("what is not observed", () => {
  test.each(["", "NaN", "nan", "-nan(ind)", "NA", "n/a", "#N/A", "null", "-"])(
    "may be written as '%s'",
    (cell) => {
      expect(lists(readTable(`x,y,u,v\n1,2,${cell},4`, flow))).toEqual({
        x: [1],
        y: [2],
        u: [Number.NaN],
        v: [4],
      });
    },
  );

  test("may be null, NaN or absent in JSON", () => {
    const json = '[{"x":1,"y":1,"u":null,"v":1},{"x":2,"y":2,"u":NaN,"v":2},{"x":3,"y":3,"v":3}]';
    expect(lists(readTable(json, flow)).u).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  });

  test("may be a number that the caller names", () => {
    expect(lists(readTable("x,y,u,v\n1,2,-999.0,4", flow, { missing: [-999] })).u).toEqual([Number.NaN]);
  });
});

test("skipped rows are counted, with their lines and reasons", () => {
  const table = readTable("x,y,u,v\nm,m,m/s,m/s\n1,2,3,4\n,2,3,4\n1,2,,\n#1,2,3,4\n1,,3,4\n", flow);
  expect(table).toMatchObject({ rows: 1, skipped: 5 });
  expect(table.warnings).toEqual([
    "Skipped 1 row of text below the header (line 2).",
    "Skipped 2 rows with an input missing (lines 4, 7).",
    "Skipped 1 row with nothing observed (line 5).",
    "Skipped 1 row marked as a comment (line 6).",
  ]);
});

test.each([
  ["CHC", "-1"],
  ["isValid", "0"],
])("vectors that %s marks with %s are skipped, but remain points", (flag, mark) => {
  const text = `VARIABLES="x","y","u","v","${flag}"\nZONE I=3, F=POINT\n${FIRST} 1\n7 7 9.99e9 0 ${mark}\n${SECOND} 1`;
  const table = readTable(text, flow);
  expect(lists(table)).toEqual(CLEAN);
  expect(table.warnings).toEqual([`Skipped 1 row that "${flag}" marks as invalid (line 4).`]);
  expect(readPoints(text, flow).rows).toBe(3);
});

test.each([
  ["x,y,u\n1,2,3", "No column for v"],
  ["x,y,u,v\n1,2,3,", "The column for v is empty"],
  ["x/c,y,u,v\n1,2,3,4", 'x is read from the column "x/c", unscaled'],
  ["x [mm],y [m],u,v\n1,2,3,4", "different units (mm, m)"],
  ["x,y,u,v,mask\n1,2,3,4,1", '"mask" is ignored'],
  ["x;y;u;v\n1;2;1.234;4", 'The point in "1.234" is read as a decimal mark'],
])("%j is read with a warning", (text, warning) => {
  expect(readTable(text, flow).warnings).toEqual([expect.stringContaining(warning)]);
});

test("derived quantities and standard deviations are read, and these may share a column", () => {
  const problem = { ...flow, derived: { curl: "Dx*v - Dy*u" }, columns: { u_sd: "error", v_sd: "error" } };
  expect(lists(readTable("x,y,u,v,error,curl\n1,2,3,4,0.1,5", problem))).toEqual({
    x: [1],
    y: [2],
    u: [3],
    u_sd: [0.1],
    v: [4],
    v_sd: [0.1],
    curl: [5],
  });
});

test("names that differ only in case keep their own columns", () => {
  expect(lists(readTable("T,t\n300,1", { inputs: ["t"], outputs: ["T"] }))).toEqual({ t: [1], T: [300] });
});

describe("points", () => {
  test("ignore every other column, whatever it holds", () => {
    expect(lists(readPoints("u,y,x,v\noops,2,1,", flow))).toEqual({ x: [1], y: [2] });
  });

  test("may have a row of dashes for units", () => {
    expect(lists(readPoints("x,y\n-,-\n1,2", flow))).toEqual({ x: [1], y: [2] });
  });

  test("may have the data's headers or the plain names", () => {
    const problem = { ...flow, columns: { x: "east", y: "north" } };
    expect(lists(readPoints("north,east\n2,1", problem))).toEqual({ x: [1], y: [2] });
    expect(lists(readPoints("y,x\n2,1", problem))).toEqual({ x: [1], y: [2] });
  });

  test("without a header are not cut at their decimal commas", () => {
    const problem = { inputs: ["x"], outputs: ["u"], columns: ["x", "u"] };
    expect(lists(readPoints("0,5 1,5\n2,5 3,5", problem))).toEqual({ x: [0.5, 2.5] });
  });
});
