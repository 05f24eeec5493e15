const GAP = "…";
const DECIMAL = /(-?\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+))/;
const NUMBER = String.raw`(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)`;

/** Later digits depend on the order of summation, which tuning may change. */
const RELATIVE_TOLERANCE = 1e-6;

function roundsTo(printed, shown) {
  const [mantissa, exponent = 0] = shown.split("e");
  const lastDigit = 10 ** (Number(exponent) - (mantissa.split(".")[1] ?? "").length);
  return Math.abs(printed - shown) <= Math.max(lastDigit / 2, RELATIVE_TOLERANCE * Math.abs(shown));
}

function lineMatches(shown, printed) {
  const parts = shown.split(DECIMAL);
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll(GAP, ".*?");
  const pattern = parts.map((part, index) => (index % 2 ? NUMBER : literal(part))).join("");
  const numbers = new RegExp(`^${pattern}$`).exec(printed)?.slice(1);
  return numbers?.every((number, index) => roundsTo(number, parts[2 * index + 1])) ?? false;
}

function linesMatch([first, ...rest], printed) {
  if (first === undefined) return printed.length === 0;
  if (first.trim() === GAP)
    return [...printed, ""].some((_, skipped) => linesMatch(rest, printed.slice(skipped)));
  return printed.length > 0 && lineMatches(first, printed[0]) && linesMatch(rest, printed.slice(1));
}

const linesOf = (text) => (text.trim() ? text.trimEnd().split(/[ \t]*\n/) : []);

/**
 * Whether a page shows what a command printed. Decimals may be rounded. "…" stands for any part of a line or, alone on
 * a line, for any number of lines.
 */
export function transcriptMatches(shown, printed) {
  return linesMatch(linesOf(shown), linesOf(printed));
}

export const showsError = (output) => /^error:/m.test(output);
