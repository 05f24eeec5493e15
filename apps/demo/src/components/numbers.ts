const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A number for reading, to some significant digits, with a true minus sign and a power of ten if it needs one. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size) || (size >= 1e-3 && size < 1e5)) {
    return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits))).replace(
      "-",
      "−",
    );
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = String(Number(exponent))
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${String(Number(mantissa)).replace("-", "−")} × 10${power}`;
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
