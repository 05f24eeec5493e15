import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ExpressionError, parseExpression, suggestName, weylAlgebra } from "../src/index.js";
import { expectSame, forAll } from "./support.js";

const R = weylAlgebra(["x", "y"]);

function faultOf(text) {
  try {
    R.parse(text);
  } catch (error) {
    expect(error).toBeInstanceOf(ExpressionError);
    return error;
  }
}

test.each([
  ["3/2*x^2*Dy - y", "3/2*x^2*Dy - y"],
  ["9.81*x + 1e-5", "981/100*x + 1/100000"],
  [".5 + 2. + 1E1", "25/2"],
  ["1 - 2 - 3", "-4"],
  ["12/2/3", "2"],
  ["1/2*x", "1/2*x"],
  ["-x^2", "-x^2"],
  ["-2^2", "-4"],
  ["(-2)^3", "-8"],
  ["2^-2*x", "1/4*x"],
  ["x^(1 + 1)", "x^2"],
  ["x^2.0/2", "1/2*x^2"],
  ["x^0 + 0^0", "2"],
  ["x*-y - -+1", "-x*y + 1"],
  ["Dx*x - x*Dx", "1"],
  ["x/(Dx*x - x*Dx + 1)", "1/2*x"],
  ["x**2 − 2·x×y – y⋅y", "x^2 - 2*x*y - y^2"],
  ["\t x\r\n+\u00a0y ", "x + y"],
])("%j is %s", (text, expected) => expect(String(R.parse(text))).toBe(expected));

test("the tree has calls, and the place of each node", () => {
  const name = (text, offset) => ({ type: "name", name: text, offset });
  expect(parseExpression("Dx(u, v) - w")).toEqual({
    type: "sum",
    offset: 9,
    summands: [
      { type: "call", offset: 2, callee: name("Dx", 0), operands: [name("u", 3), name("v", 6)] },
      { type: "negation", offset: 9, operand: name("w", 11) },
    ],
  });
});

test.each([
  ["", "syntax", 0, "ends where a number"],
  ["x +  ", "syntax", 3, "ends where a number"],
  ["(x + 1", "syntax", 6, 'a closing ")"'],
  ["x + 1)", "syntax", 5, 'found ")"'],
  ["x * / y", "syntax", 4, 'found "/"'],
  ["2x", "syntax", 1, "Write products with *"],
  ["x(y + 1)", "syntax", 1, "Write products with *"],
  ["x²", "syntax", 1, "Write powers with ^"],
  ["0,5", "syntax", 1, "Write decimals with a point"],
  ["x'", "syntax", 1, "Write derivatives as in"],
  ["x^2^3", "syntax", 3, "ambiguous"],
  ["x = 1", "syntax", 2, 'found "="'],
  ["process.exit(1)", "syntax", 7, 'found "."'],
  ["x + dx", "unknown-name", 4, 'Did you mean "Dx"?'],
  ["sin(x)", "unknown-name", 0, "The names here are x, y, Dx, Dy."],
  ["constructor", "unknown-name", 0, 'Unknown name "constructor"'],
  ["1/(x - x)", "division-by-zero", 1, "divides by zero"],
  ["0^-1", "division-by-zero", 1, "divides by zero"],
  ["1/x", "not-polynomial", 1, "Divide by numbers only"],
  ["Dx^-1", "not-polynomial", 2, "no inverse"],
  ["x^0.5", "not-polynomial", 1, "must be a whole number"],
  ["2^x", "not-polynomial", 1, "must be a whole number"],
])("%j is a fault of kind %s at %i", (text, code, offset, message) => {
  expect(faultOf(text)).toMatchObject({ code, offset, message: expect.stringContaining(message) });
});

describe("limits", () => {
  test.each([
    ["a huge exponent", "x^1e1000", "a power above 200"],
    ["a huge degree", "(x^100)^100", "a degree above 200"],
    ["a huge number", "((9^200)^200)^200", "digits"],
    ["a huge literal", "1e99999999", "beyond ±1000"],
    ["a dense power", "(x + y + Dx + Dy + 1)^60", "too many terms"],
    ["a dense reordering", "(Dx + Dy + 1)^20*(x + y + 1)^20", "too many terms"],
    ["deep brackets", `${"(".repeat(1e5)}x${")".repeat(1e5)}`, "nested"],
    ["a run of signs", `${"-".repeat(1e5)}x`, "nested"],
    ["a run of factors", `${"1*".repeat(1e5)}x`, "nested"],
    ["a run of calls", `x${"(x)".repeat(1e5)}`, "nested"],
  ])("%s is refused", (_, text, message) => {
    expect(faultOf(text)).toMatchObject({ code: "limit", message: expect.stringContaining(message) });
  });

  test("long and deep input within them is read", () => {
    expect(String(R.parse(Array(20_000).fill("x*y").join(" + ")))).toBe("20000*x*y");
    expect(String(R.parse(`${"(".repeat(150)}x^200${")".repeat(150)}`))).toBe("x^200");
    expect(R.parse("(x + y + 1)^20").terms).toHaveLength(231);
  });
});

test("any text gives an element, or a whole sentence about a place in it", () => {
  const piece = fc.constantFrom(..."x y Dx 2 0 .5 1e3 e + - * / ^ ** ( ) , ² 😀".split(" "), " ");
  const text = fc.oneof(fc.string({ unit: piece, maxLength: 8 }), fc.string({ unit: "binary" }));
  const law = (input) => {
    const fault = faultOf(input);
    if (!fault) return expectSame(R.parse(String(R.parse(input))), R.parse(input));
    expect(fault.message).toMatch(/[.?]$/);
    expect(fault.offset).toBeGreaterThanOrEqual(0);
    expect(fault.offset).toBeLessThanOrEqual(input.length);
  };
  forAll([text], law, 3000);
});

test.each([
  ["presure", ["density", "pressure"], 'Did you mean "pressure"?'],
  ["Tx", ["tx", "TX", "Ty"], 'Did you mean "tx"?'],
  ["speed", ["u", "v"], "The names here are u, v."],
  ["x", [], "Only numbers may stand here."],
])("the suggestion for %s among %j", (wrong, known, expected) => {
  expect(suggestName(wrong, known)).toBe(expected);
});
