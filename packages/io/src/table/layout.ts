// Where a delimited table starts, what separates its cells and which line names them.
import { InputError } from "../errors.js";
import { limits, occurrences } from "../limits.js";
import { errorAt, lineEnd } from "../place.js";
import { noRows } from "./collector.js";
import { isMissing, isNumeric } from "./numbers.js";
import { afterCommentMark, DELIMITERS, Records } from "./records.js";
import type { Selector } from "./selection.js";
import type { Cell, Delimiter, Request } from "./table.js";

/** The header is sought in this many characters, which bounds the cost of trying every delimiter. */
const SEARCHED = 1 << 18;

export interface Layout {
  delimiter: Delimiter;
  /** Empty if the file has none. */
  header: Cell[];
  /** The first row of values, or else the header. */
  row: Cell[];
  /** The offset from which rows are read. */
  start: number;
}

/** A line near the top, as one delimiter splits it. */
interface Split {
  line: number;
  comment: boolean;
  delimiter: Delimiter;
  cells: Cell[];
  numeric: boolean[];
  start: number;
  next: number;
}

/** With blanks as delimiters, `x [m / s]` is still one header. */
function attachUnits(cells: Cell[]): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    if (last && last.text.length < 64 && (/^[[(]/.test(cell.text) || /[[(][^\])]*$/.test(last.text))) {
      joined[joined.length - 1] = { text: `${last.text} ${cell.text}`, start: last.start, end: cell.end };
    } else joined.push(cell);
  }
  return joined;
}

/** Each line that is not empty, split in every way that works. */
function* topLines(whole: string, delimiters: readonly Delimiter[]): Generator<Split[]> {
  const text = whole.slice(0, SEARCHED);
  let start = 0;
  for (
    let line = 0;
    line < limits.titleLines && start < text.length;
    line++, start = lineEnd(text, start) + 1
  ) {
    const afterMark = afterCommentMark(text, start);
    const comment = afterMark > start;
    const label = comment && /^\s*(?:columns?|fields)\s*[:=]/i.exec(text.slice(afterMark, afterMark + 20));
    const splits: Split[] = [];
    let failure: unknown;
    for (const delimiter of delimiters) {
      const records = new Records(text, delimiter);
      try {
        const next = records.read(afterMark + (label ? label[0].length : 0));
        if (records.filled === 0) continue;
        const cells = records.cells();
        splits.push({
          line,
          comment,
          delimiter,
          cells,
          numeric: cells.map((cell) => isNumeric(cell.text)),
          start,
          next,
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // A title may hold a stray quote; that is a fault only in a row, which is read again.
        if (error.code === "limit" && !comment) failure = error;
      }
    }
    if (failure) throw failure;
    if (splits.length > 0) yield splits;
  }
}

/** Whether rows may lie below the part of the text that is searched. */
function isSearchCut(text: string): boolean {
  return text.length > SEARCHED || occurrences(text, "\n", limits.titleLines) > limits.titleLines;
}

const numbers = (split: Split) => split.numeric.filter(Boolean).length;
const words = (split: Split) =>
  split.cells.filter((cell, at) => !split.numeric[at] && !isMissing(cell.text)).length;
const filled = (cells: Cell[]) => cells.findLastIndex((cell) => cell.text !== "") + 1;
const headerOf = (split: Split) => (split.delimiter === " " ? attachUnits(split.cells) : split.cells);

/** The first of the items with the highest score. */
function best<T>(items: readonly T[], score: (item: T) => number): T {
  return items.reduce((leader, item) => (score(item) > score(leader) ? item : leader));
}

/** A header in a comment, or one lined up with tabs, may be delimited otherwise than its rows. */
function withRows(named: Split, below: Split[] | undefined): Layout {
  const header = headerOf(named);
  const own = below?.find(({ delimiter }) => delimiter === named.delimiter);
  const layout = { delimiter: named.delimiter, header, row: own?.cells ?? header, start: named.next };
  if (own && own.cells.length >= filled(header) && filled(own.cells) <= header.length) return layout;
  const names = header.filter((cell) => cell.text !== "");
  const other = below?.find((split) => split.cells.length === names.length && words(split) === 0);
  const mayDiffer = named.comment || (named.delimiter === "\t" && other?.delimiter === " ");
  return other && mayDiffer
    ? { ...layout, delimiter: other.delimiter, header: names, row: other.cells }
    : layout;
}

/** With no header to go by, the delimiter is the one that leaves the fewest words. */
function firstRow(text: string, candidates: Split[]): Split {
  const row = best(candidates, (split) => -words(split));
  const byCommas = candidates.find((split) => split.delimiter === "," && words(split) === 0);
  if (!byCommas || byCommas.cells.length <= row.cells.length) return row;
  const message =
    "This comma may be a decimal mark or separate two columns. Add a header, or set the delimiter option.";
  throw errorAt(text, row.cells[0].start, row.cells[0].end, "ambiguous-number", message);
}

/** The layout of a file whose columns are known by number, from its first line that has numbers in all of them. */
function byNumber(first: Split, above: Split[][], used: number[]): Layout {
  const { delimiter, cells } = first;
  const alike = above.flat().filter((split) => split.delimiter === delimiter && !split.comment);
  const wide = alike.filter((split) => split.cells.length === cells.length);
  // A line of the same width with numbers in it is a faulty row, not a title: start there, to report it.
  const faulty = wide.find((split) => used.some((column) => split.numeric[column]));
  const short = alike.find((split) => words(split) === 0 && numbers(split) > 1);
  const start = Math.min(first.start, faulty?.start ?? first.start, short?.start ?? first.start);
  return { delimiter, header: wide.findLast((split) => split.start < start)?.cells ?? [], row: cells, start };
}

/** The likeliest reading of a file in which no header was found, for the error to describe. */
function fallback(text: string, lines: Split[][], selector: Selector): Layout {
  const plain = lines.filter(([{ comment }]) => !comment);
  if (isSearchCut(text) && !plain.flat().some((split) => numbers(split) > 0)) {
    const message = `No table starts in the first ${limits.titleLines} lines or ${SEARCHED / 1024} kB. Remove what stands above it.`;
    throw new InputError("limit", message);
  }
  if (plain.length === 0) throw noRows();
  const rows = plain.map((splits) => best(splits, (split) => numbers(split) - words(split) / 2));
  const row = rows.find((split) => numbers(split) > words(split));
  const above = lines.flat().filter((split) => split.line < (row?.line ?? Number.POSITIVE_INFINITY));
  const fits = (split: Split) => (row && headerOf(split).length === row.cells.length ? 0.5 : 0);
  const rated = above.map((split) => ({
    split,
    score:
      selector.rate(headerOf(split)).score + fits(split) + (split.comment ? -0.6 : split.cells.length / 1e4),
  }));
  const named = rated.length > 0 ? best(rated, ({ score }) => score) : undefined;
  const header = named && named.score > 0 ? headerOf(named.split) : [];
  const { delimiter, cells, start } = row ?? rows[0];
  return { delimiter, header, row: cells, start };
}

export function findLayout({ text, options }: Request, selector: Selector): Layout {
  const declared = /^"?sep=([,;\t| ])/i.exec(text)?.[1] as Delimiter | undefined;
  const given = options.delimiter ?? declared;
  const used = selector.numbered ? selector.used(selector.numbered) : [];
  const lines: Split[][] = [];
  let named: { split: Split; rank: number } | undefined;
  for (const splits of topLines(text, given ? [given] : DELIMITERS)) {
    const { comment } = splits[0];
    const rated = splits
      .map((split) => ({ split, ...selector.rate(headerOf(split)) }))
      .filter((it) => it.complete);
    if (rated.length > 0) {
      // A title may mention the names too: the header is no comment if it can be helped, and is nearest the rows.
      const { split, score } = best(rated, (it) => it.score);
      const rank = score + (comment ? 0 : limits.columns);
      if (!named || rank >= named.rank) named = { split, rank };
    } else if (!comment && named) {
      if (splits.some((split) => numbers(split) > 0 && numbers(split) >= words(split)))
        return withRows(named.split, splits);
    } else if (!comment && selector.numbered) {
      const holdsValues = ({ cells, numeric }: Split) =>
        used.some((at) => numeric[at]) &&
        used.every((at) => numeric[at] || (cells[at] && isMissing(cells[at].text)));
      const candidates = splits.filter(holdsValues);
      if (candidates.length > 0) return byNumber(firstRow(text, candidates), lines, used);
    }
    lines.push(splits);
  }
  return named ? withRows(named.split, undefined) : fallback(text, lines, selector);
}
