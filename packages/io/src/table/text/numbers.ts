// Numbers as people and programs write them. One file has one decimal mark, and a cell such as 1,234
// does not tell which, so the evidence of all cells is gathered and judged at the end.
import { errorAt, lineAt } from "../../place.js";
import { quote } from "../../wording.js";
import type { Cell } from "../table.js";
import { isDate } from "./dates.js";

type Mark = "." | ",";

const LONGEST = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PLAIN_COMMA = /^[+-]?\d+,\d+(?:e[+-]?\d+)?$/i;
const MISSING =
  /^(?:|[+-]?nan(?:\(\w*\))?|-?1\.#(?:qnan|ind)0*|n\/?a|#n\/a|#nv|null|none|missing|-{1,3}|—|\?)$/i;
/** Fortran writes D or Q for E, and drops the letter before three digits. */
const PARTS = /^([+-]?)([\d.,' ]*\d[.,]?)(?:[edq]([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3}))?$/i;
const UNGROUPED = { ".": /^\d*\.?\d*$/, ",": /^\d*,?\d*$/ };
const GROUPED = {
  ".": /^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[' ]\d{3})+)(?:\.\d*)?$/,
  ",": /^[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[' ]\d{3})+)(?:,\d*)?$/,
};
const [COMMA, MINUS, POINT, ZERO, LETTER_E, LOWER_CASE] = [44, 45, 46, 48, 101, 32];
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const OTHER = { ".": ",", ",": "." } as const;
const NAME = { ".": "point", ",": "comma" };

/** What a cell means under each decimal mark that it allows. */
function readings(cell: string): Partial<Record<Mark, number>> {
  // A plain space is a delimiter gone wrong more often than a thousands separator.
  if (cell.length > LONGEST || /\d \d/.test(cell)) return {};
  const parts = PARTS.exec(cell.normalize("NFKC").replace(/[−–]/g, "-").replaceAll("’", "'"));
  // NFKC would also turn 10² into 102.
  if (!parts || /\p{No}/u.test(cell)) return {};
  const [, sign, digits, written, bare] = parts;
  const exponent = written ?? bare;
  const under = (mark: Mark) => {
    if (!UNGROUPED[mark].test(digits) && (exponent !== undefined || !GROUPED[mark].test(digits)))
      return undefined;
    const [whole, fraction = ""] = digits.split(mark);
    return Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}e${exponent ?? 0}`);
  };
  return { ".": under("."), ",": under(",") };
}

function withoutComment(cell: string): string {
  const mark = cell.search(/\s#/);
  return mark === -1 ? cell : cell.slice(0, mark).trimEnd();
}

export function isNumeric(cell: string): boolean {
  return Object.values(readings(withoutComment(cell))).some((value) => value !== undefined);
}

/** A number or a date. */
export function isValue(cell: string): boolean {
  return isNumeric(cell) || isDate(cell);
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

function advice(cell: string): string {
  if (/^[+-]?(inf|∞|1\.#inf|\d[\d.]*e\+?\d{3,}$)/i.test(cell))
    return "Readings must be finite and below 1.8e308";
  if (cell.startsWith("#")) return "It is a spreadsheet's error value";
  if (/^\*+$/.test(cell)) return "Fortran writes stars where a number did not fit its field";
  if (/^\(.*\)$|\d-$/.test(cell)) return "Write a negative number with a minus in front";
  if (/^\d+[-/.:]\d+[-/.:]\d+|^\d+:\d\d/.test(cell))
    return "Dates are read for a time input, and only as in 2024-05-31T14:30. Convert dates to that form or to numbers";
  return "Write digits only, with units in the header";
}

export class NumberReader {
  /** Set for a kind of file that usually has decimal commas. */
  expectCommas = false;
  readonly #text: string;
  readonly #decimal: Mark | undefined;
  /** The first cell that can only have this decimal mark. */
  readonly #sure: Partial<Record<Mark, Cell>> = {};
  /** The first cell in which this mark may as well group thousands. It is read as a decimal for now. */
  readonly #doubtful: Partial<Record<Mark, Cell>> = {};
  /** Whether a sure cell groups its thousands with the other mark. */
  #grouped = false;

  constructor(text: string, decimal: Mark | undefined) {
    this.#text = text;
    this.#decimal = decimal;
  }

  /**
   * A finite number, or NaN for a cell that says "not observed".
   *
   * @throws InputError for anything else.
   */
  read(cell: string, start: number, end: number, name: string): number {
    const value = this.#readPlain(cell) ?? this.#readUnusual({ text: withoutComment(cell), start, end });
    if (value !== undefined && Math.abs(value) !== Number.POSITIVE_INFINITY) return value;
    const why =
      this.#decimal && value === undefined && isNumeric(cell)
        ? `The decimal mark was set to a ${NAME[this.#decimal]}`
        : advice(cell.slice(0, LONGEST));
    const message = `${quote(cell)} is not a number for ${name}. ${why}. Leave a cell empty if it was not observed, and start a line with # to leave it out.`;
    throw errorAt(this.#text, start, end, "not-a-number", message);
  }

  /**
   * A range of the text that is a plain decimal and adds nothing to the evidence, or else NaN. Up to 15 digits and
   * a power of ten up to 22 are exact as doubles, so one division rounds correctly (Clinger, 1990).
   */
  readQuickly(start: number, end: number): number {
    const text = this.#text;
    const mark = this.#isKnown(",") ? COMMA : POINT;
    const negative = text.charCodeAt(start) === MINUS;
    const first = negative ? start + 1 : start;
    let digits = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
      else if (code === mark && markAt === -1 && at > first) markAt = at;
      else break;
    }
    if (at === first) return Number.NaN;
    const decimals = markAt === -1 ? 0 : at - markAt - 1;
    if (markAt !== -1 && mark === POINT && !this.#isKnown(".")) {
      const isDoubtful =
        decimals === 3 && at === end && markAt - first <= 3 && text.charCodeAt(first) !== ZERO;
      if (!isDoubtful || !this.#doubtful["."]) return Number.NaN;
    }
    if (at === end && digits < 1e15 && decimals < POWERS_OF_TEN.length)
      return (negative ? -digits : digits) / POWERS_OF_TEN[decimals];
    // After digits, only an exponent is left for Number to accept. The letter rules out 0x10.
    const value =
      at === end || (text.charCodeAt(at) | LOWER_CASE) === LETTER_E
        ? Number(text.slice(start, end))
        : Number.NaN;
    return Number.isFinite(value) ? value : Number.NaN;
  }

  /** The quick way, for a cell that adds nothing to the evidence. */
  #readPlain(cell: string): number | undefined {
    if (PLAIN.test(cell)) return this.#isKnown(".") || !cell.includes(".") ? Number(cell) : undefined;
    return this.#isKnown(",") && PLAIN_COMMA.test(cell) ? Number(cell.replace(",", ".")) : undefined;
  }

  #isKnown(mark: Mark): boolean {
    return this.#decimal === mark || this.#sure[mark] !== undefined;
  }

  warnings(): string[] {
    const doubtful = this.#doubtful["."];
    if (!doubtful || !this.expectCommas || this.#isKnown(".")) return [];
    return [
      `The point in ${quote(doubtful.text)} is read as a decimal mark. If it groups thousands, set the decimal option to comma.`,
    ];
  }

  #readUnusual(cell: Cell): number | undefined {
    if (isMissing(cell.text)) return Number.NaN;
    const values = readings(cell.text);
    if (this.#decimal) return values[this.#decimal];
    const allowed = ([".", ","] as const).filter((mark) => values[mark] !== undefined);
    if (allowed.length === 0) return undefined;
    if (allowed.length === 1) {
      this.#sure[allowed[0]] ??= cell;
      this.#grouped ||= cell.text.includes(OTHER[allowed[0]]);
      return values[allowed[0]];
    }
    const mark = /[,，]/.test(cell.text) ? "," : ".";
    if (values["."] !== values[","]) this.#doubtful[mark] ??= cell;
    return values[mark];
  }

  /**
   * Judges the evidence. Returns the decimal mark to read the file again with, if some cells were misread.
   *
   * @throws InputError if the file mixes decimal marks, or leaves open what one means.
   */
  settle(): Mark | undefined {
    const { ".": point, ",": comma } = this.#sure;
    if (point && comma) {
      const [first, second] = [point, comma].sort((a, b) => a.start - b.start);
      const message = `${quote(second.text)} has another decimal mark than ${quote(first.text)} on line ${lineAt(this.#text, first.start)}. Use one throughout.`;
      throw errorAt(this.#text, second.start, second.end, "ambiguous-number", message);
    }
    const mark = comma ? "," : ".";
    const doubtful = this.#doubtful[OTHER[mark]];
    if (!doubtful) return undefined;
    if (this.#grouped) return mark;
    const values = readings(doubtful.text);
    const message = `${quote(doubtful.text)} could be ${values[","]} or ${values["."]}. Set the decimal option to comma or point, or save the file without thousands separators.`;
    throw errorAt(this.#text, doubtful.start, doubtful.end, "ambiguous-number", message);
  }
}
