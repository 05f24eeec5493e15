import { formatRational, latexRational } from "@weylgp/algebra";
import type { Rational } from "@weylgp/rational";
import { ONE } from "../polynomials.js";
import type { AtomPower, SmoothFormula, Term } from "./formula.js";

function writeFactor({ atom, power }: AtomPower, latex: boolean): string {
  const bracket = (text: string) => (latex ? `\\left(${text}\\right)` : `(${text})`);
  const raised = (text: string, by: Rational) => {
    if (by.equals(ONE)) return text;
    return latex
      ? `${text}^{${by.toFraction()}}`
      : `${text}^${by.d === 1n ? by.toFraction() : `(${by.toFraction()})`}`;
  };
  if (atom.kind === "pi") return raised(latex ? "\\pi" : "pi", power);
  const of = write(atom.of, latex);
  if (atom.kind !== "base") return raised(`${latex ? "\\" : ""}${atom.kind}${bracket(of)}`, power);
  return power.d === 2n
    ? raised(latex ? `\\sqrt{${of}}` : `sqrt(${of})`, power.mul(2))
    : raised(bracket(of), power);
}

function writeTerm({ coefficient, factors }: Term, latex: boolean): string {
  const number = (latex ? latexRational : formatRational)(coefficient);
  if (factors.length === 0) return number;
  const times = latex ? " " : "*";
  const [above, below] = [1n, -1n].map((sign) =>
    factors
      .filter(({ power }) => power.s === sign)
      .sort((a, b) => Number(b.atom.kind === "pi") - Number(a.atom.kind === "pi"))
      .map(({ atom, power }) => writeFactor({ atom, power: power.abs() }, latex)),
  );
  const isSum = coefficient.denominator.length === 0 && coefficient.numerator.terms.length > 1;
  const sign = !isSum && number.startsWith("-") ? "-" : "";
  const size = isSum ? (latex ? `\\left(${number}\\right)` : `(${number})`) : number.slice(sign.length);
  // People write 2*pi*x, with π between the number and the variables.
  const [, leading, rest] = /^(\d+(?:\/\d+)?(?![\d/^]))?[* ]?(.*)$/s.exec(size) ?? [];
  const isPiFirst = /^\\?pi/.test(above[0] ?? "") && coefficient.denominator.length === 0;
  const parts = isPiFirst ? [leading, above[0], rest, ...above.slice(1)] : [size, ...above];
  const top = parts.filter((part) => part && part !== "1").join(times) || "1";
  if (below.length === 0) return sign + top;
  return sign + (latex ? `\\frac{${top}}{${below.join(times)}}` : [top, ...below].join("/"));
}

function write({ terms }: SmoothFormula, latex: boolean): string {
  return (
    terms
      .map((term) => writeTerm(term, latex))
      .map((text, k) => (k === 0 ? text : text.startsWith("-") ? ` - ${text.slice(1)}` : ` + ${text}`))
      .join("") || "0"
  );
}

/** Text that a problem file accepts. */
export function formatFormula(f: SmoothFormula): string {
  return write(f, false);
}

export function latexFormula(f: SmoothFormula): string {
  return write(f, true);
}

export function written(f: SmoothFormula): { text: string; latex: string } {
  return { text: formatFormula(f), latex: latexFormula(f) };
}
