import { InputError } from "../../errors.js";
import { limits, occurrences, TOO_MANY_ROWS } from "../../limits.js";
import { errorAt, lineEnd } from "../../place.js";
import { count } from "../../wording.js";
import { Selector } from "../columns/selection.js";
import type { Header, TextRequest } from "../table.js";
import { CellCollector } from "./cell-collector.js";
import { programOf, unstack } from "./dialects.js";
import { findLayout, headerCells, type Layout } from "./layout.js";
import { isMissing, isValue } from "./numbers.js";
import { afterCommentMark, Records } from "./records.js";
import { hasTimeColumn, hasTimeNotes, TIME_HEADER, timeIn } from "./time-notes.js";

const MINUS = 45;
const isDigit = (code: number) => code >= 48 && code <= 57;
const NO_UNIT = /^[-—]+$/;

function raggedRow(text: string, records: Records, { delimiter, header }: Layout, width: number): Error {
  const tooMany = records.filled > width;
  const runTogether = delimiter === " " && records.cells().some((cell) => /\d-\d*\.\d/.test(cell.text));
  const advice = runTogether
    ? "Two numbers have run together, as Fortran's fixed widths allow. Put a space before each minus sign."
    : !tooMany
      ? "Write NaN where nothing was observed, and start a note with #. The file may also be cut short."
      : delimiter === ","
        ? "If commas are also the decimal mark or group thousands, save the file with semicolons or tabs."
        : "Put text that holds the delimiter in quotes, and give every column a header.";
  const has = count(tooMany ? records.filled : records.width, "cell");
  const message = `The row has ${has}, but ${header.length > 0 ? "the header" : "the first row"} has ${width}. ${advice}`;
  const at = tooMany ? width : records.width - 1;
  return errorAt(text, records.starts[at], records.ends[at], "ragged-row", message);
}

/** R's write.table starts each row with its quoted name, and gives that column no header. */
function withRowNames(text: string, layout: Layout): Layout {
  const { header, row } = layout;
  const named = header.length > 0 && row.length === header.length + 1 && text[row[0].start] === '"';
  if (!named || text[row[1].start] === '"' || row[header.length].text === "") return layout;
  return { ...layout, header: [{ text: "", start: header[0].start, end: header[0].start }, ...header] };
}

/** The bounds on the cells of a row. */
function widthsOf({ delimiter, header, row }: Layout, used: readonly number[]) {
  const width = (header.length > 0 ? header : row).length;
  const named = header.findLastIndex((cell) => cell.text !== "") + 1;
  // Blanks and tabs that line columns up cannot show which cell of a short row is the absent one.
  const aligned =
    delimiter === " " || (delimiter === "\t" && header.slice(1, named).some((cell) => cell.text === ""));
  // Only notes may be left off a row's end: were a number absent, the others might have moved.
  const numbered = row.findLastIndex((cell) => isValue(cell.text)) + 1;
  const fewest = Math.max(aligned ? named || width : 0, Math.min(numbered, width), Math.max(...used) + 1);
  // Under a header that ends with a delimiter, a row that overflows must not pass for one that fits.
  return { fewest, most: delimiter === "," && named > 0 && !row[named]?.text ? named : width };
}

/** Tells rows from the other lines that may stand among them. */
class Lines {
  readonly records: Records;
  readonly #widths: { fewest: number; most: number };

  /** @param used the cells in which a row has values */
  constructor(
    private readonly text: string,
    private readonly layout: Layout,
    private readonly used: readonly number[],
    private readonly selector: Selector,
  ) {
    this.records = new Records(text, layout.delimiter);
    this.#widths = widthsOf(layout, used);
  }

  /** Whether the comment that starts here would be a row without its mark. */
  isCommentedRow(afterMark: number): boolean {
    const line = new Records(
      this.text.slice(afterMark, lineEnd(this.text, afterMark)),
      this.layout.delimiter,
    );
    try {
      line.read(0);
    } catch {
      // A comment may hold a stray quote.
      return false;
    }
    const cells = this.used.map((column) => line.text(column));
    if (cells.some(isValue)) return isValue(cells[0]) && line.width >= this.#widths.fewest;
    this.#checkHeader(line, afterMark);
    return false;
  }

  /**
   * What the record in hand is. Only a line that starts with a word, where rows have a number, can be no row.
   *
   * @param isStrict takes any line of the right width for a row, as skipping a point would shift the results
   */
  kind(start: number, isStrict: boolean): "row" | "header" | "text" {
    const { records, used, layout } = this;
    const first = this.text.charCodeAt(records.starts[used[0]]);
    const fits = records.filled <= this.#widths.most && records.width >= this.#widths.fewest;
    const second = this.text.charCodeAt(records.starts[used[0]] + 1);
    if (fits && (isDigit(first) || (first === MINUS && isDigit(second)))) return "row";
    if (fits && isValue(records.text(used[0]))) return "row";
    if (used.every((column) => records.text(column).replace(/^\ufeff/, "") === layout.header[column]?.text))
      return "header";
    if (fits && isStrict) return "row";
    const cells = records.cells().map((cell) => cell.text);
    const words = cells.filter((cell) => !isValue(cell) && (!isMissing(cell) || NO_UNIT.test(cell))).length;
    const values = used.filter((column) => isValue(records.text(column))).length;
    const isProse =
      words >= cells.filter(isValue).length &&
      !isValue(cells[0]) &&
      (!fits || (layout.delimiter === " " && words > 1));
    const hasWord = used.some(
      (column) => !isMissing(records.text(column)) || NO_UNIT.test(records.text(column)),
    );
    if ((values === 0 && hasWord) || (words > 0 && isProse)) {
      this.#checkHeader(records, start);
      return "text";
    }
    if (!fits) throw raggedRow(this.text, records, layout, this.#widths.most);
    return "row";
  }

  /** Rows under a header with another order or other units must not be read by the first. */
  #checkHeader(line: Records, start: number): void {
    const cells = headerCells(line.cells(), this.layout.delimiter);
    const { header } = this.layout;
    if (header.length === 0 || cells.length < this.used.length || !this.selector.rate(cells).complete) return;
    const isProse = cells.length !== header.length && this.layout.delimiter === " ";
    if (isProse || this.used.every((column) => cells[column]?.text === header[column]?.text)) return;
    const message =
      "This header differs from the first. Give all blocks the same columns, or save them in separate files.";
    throw errorAt(this.text, start, lineEnd(this.text, start), "ambiguous-column", message);
  }
}

/** Reads text with commas, semicolons, tabs, bars or blanks between its cells. */
export function readDelimited(request: TextRequest): CellCollector {
  const { text } = request;
  const selector = new Selector(request);
  const timed = hasTimeNotes(text);
  const layout = withRowNames(text, findLayout(request, selector, timed ? [TIME_HEADER] : []));
  const top = text.slice(0, layout.start);
  const blanks = layout.row.map(({ start, end }): Header => ({ text: "", start, end }));
  const { header, frames } = unstack(layout.header.length > 0 ? layout.header : blanks);
  const timeColumn = timed && !hasTimeColumn(header) ? header.push(TIME_HEADER) - 1 : -1;
  const named = layout.header.length > 0 || timeColumn !== -1;
  const collector = new CellCollector(
    request,
    selector.select(named ? header : [], layout.row, programOf(top, header)),
  );
  collector.numbers.expectCommas = layout.delimiter === ";";
  const { slots, skips } = collector;
  const mostLines = limits.cells / slots.length + limits.titleLines;
  if (occurrences(text, "\n", mostLines) > mostLines) throw new InputError("limit", TOO_MANY_ROWS);

  const time = { value: timeIn(top) ?? Number.NaN };
  const sources = frames.map((frame) =>
    slots.map(({ column }) => (column === timeColumn ? time : (frame[column] ?? { cell: column }))),
  );
  const cellsOf = (wanted: (slot: number) => boolean) =>
    sources.flatMap((frame) =>
      frame.flatMap((source, slot) => ("cell" in source && wanted(slot) ? [source.cell] : [])),
    );
  const numeric = layout.row.flatMap((cell, column) => (isValue(cell.text) ? [column] : []));
  const used = request.purpose === "survey" ? numeric : cellsOf((slot) => slots[slot].role !== "mask");
  const lines = new Lines(text, layout, used, selector);
  const { records } = lines;

  let rows = 0;
  for (let start = layout.start, next = start; start < text.length; start = next) {
    const afterMark = afterCommentMark(text, start);
    next = afterMark > start ? lineEnd(text, start) + 1 : records.read(start);
    const kind =
      afterMark > start
        ? "comment"
        : records.filled === 0
          ? "empty"
          : lines.kind(start, rows > 0 && request.purpose === "points");
    if (kind !== "row") {
      const noted = timeColumn === -1 ? undefined : timeIn(text.slice(start, next));
      if (noted !== undefined) time.value = noted;
      else if (kind === "text")
        skips.add(rows === 0 ? "of text below the header" : "of text between the rows", start);
      else if (kind === "comment" && lines.isCommentedRow(afterMark)) skips.add("marked as a comment", start);
      continue;
    }
    rows++;
    for (let k = 0; k < sources.length; k++) {
      const frame = sources[k];
      for (let slot = 0; slot < frame.length; slot++) {
        const source = frame[slot];
        if ("value" in source) collector.put(slot, source.value, start, start + 1);
        else {
          const from = records.starts[source.cell];
          const to = records.ends[source.cell];
          if (source.cell >= records.width) collector.set(slot, "", start, start + 1);
          else if (!collector.setQuickly(slot, from, to))
            collector.set(slot, records.text(source.cell), from, to);
        }
      }
      collector.endRow(start);
    }
  }
  return collector;
}
