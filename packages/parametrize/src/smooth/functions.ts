import { rational } from "@weylgp/rational";
import { add, call, divide, raise, type SmoothFormula, scale, subtract } from "./formula.js";

const exponentials = (f: SmoothFormula) => [call("exp", f), call("exp", scale(f, -1))] as const;

/** The functions that a problem may call, unless it declares their names itself. */
export const FUNCTIONS: ReadonlyMap<string, (f: SmoothFormula) => SmoothFormula> = new Map([
  ["sin", (f: SmoothFormula) => call("sin", f)],
  ["cos", (f) => call("cos", f)],
  ["tan", (f) => divide(call("sin", f), call("cos", f))],
  ["exp", (f) => call("exp", f)],
  ["log", (f) => call("log", f)],
  ["ln", (f) => call("log", f)],
  ["sqrt", (f) => raise(f, rational(1n, 2n))],
  ["sinh", (f) => scale(subtract(...exponentials(f)), 0.5)],
  ["cosh", (f) => scale(add(...exponentials(f)), 0.5)],
  ["tanh", (f) => call("tanh", f)],
]);

export const PI_NAMES: readonly string[] = ["pi", "π"];
