import { InputError } from "../errors.js";
import { limits, occurrences, TOO_MANY_ROWS } from "../limits.js";
import { errorAt, lineEnd } from "../place.js";
import { count } from "../wording.js";
import { Collector } from "./collector.js";
import { findLayout, type Layout } from "./layout.js";
import { isMissing, isNumeric } from "./numbers.js";
import { afterCommentMark, Records } from "./records.js";
import { Selector } from "./selection.js";
import type { Request } from "./table.js";

/** Rows of units or rules that may stand between the header and the values. */
const SUBHEADERS = 3;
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

/** Reads text with commas, semicolons, tabs, bars or blanks between its cells. */
export function readDelimited(request: Request): Collector {
  const { text } = request;
  const selector = new Selector(request);
  const layout = withRowNames(text, findLayout(request, selector));
  const { delimiter, header, row } = layout;
  const collector = new Collector(request, selector.select(header, row));
  const columns = collector.slots.map(({ column }) => column);
  const mostLines = limits.cells / columns.length + limits.titleLines;
  if (occurrences(text, "\n", mostLines) > mostLines) throw new InputError("limit", TOO_MANY_ROWS);
  collector.numbers.expectCommas = delimiter === ";";
  const records = new Records(text, delimiter);
  const width = (header.length > 0 ? header : row).length;
  const named = header.findLastIndex((cell) => cell.text !== "") + 1;
  // Blanks and tabs that line columns up cannot show which cell of a short row is the absent one.
  const aligned =
    delimiter === " " || (delimiter === "\t" && header.slice(1, named).some((cell) => cell.text === ""));
  // Only notes may be left off a row's end: were a number absent, the others might have moved.
  const numbered = row.findLastIndex((cell) => isNumeric(cell.text)) + 1;
  const fewest = Math.max(aligned ? named || width : 0, Math.min(numbered, width), Math.max(...columns) + 1);
  // Under a header that ends with a delimiter, a row that overflows must not pass for one that fits.
  const most = delimiter === "," && named > 0 && !row[named]?.text ? named : width;

  const isRepeatedHeader = () =>
    named > 0 &&
    columns.every((column) => records.text(column).replace(/^\ufeff/, "") === header[column]?.text);
  const isSubheader = () =>
    columns.some((column) => !isMissing(records.text(column)) || NO_UNIT.test(records.text(column))) &&
    !columns.some((column) => isNumeric(records.text(column)));

  let subheaders = 0;
  for (let start = layout.start, next = start; start < text.length; start = next) {
    const afterMark = afterCommentMark(text, start);
    if (afterMark > start) {
      next = lineEnd(text, start) + 1;
      const cells = text
        .slice(afterMark, next)
        .trim()
        .split(delimiter === " " ? /\s+/ : delimiter, width + 1);
      if (cells.length === width && isNumeric(cells[columns[0]].trim()))
        collector.skip("marked as a comment", start);
      continue;
    }
    next = records.read(start);
    if (records.filled === 0) continue;
    if (subheaders < SUBHEADERS && isSubheader()) {
      subheaders++;
      collector.skip("of text below the header", start);
      continue;
    }
    subheaders = SUBHEADERS;
    if (records.filled > most || records.width < fewest) throw raggedRow(text, records, layout, most);
    if (isRepeatedHeader()) continue;
    for (let slot = 0; slot < columns.length; slot++) {
      const column = columns[slot];
      collector.set(slot, records.text(column), records.starts[column], records.ends[column]);
    }
    collector.endRow(start);
  }
  return collector;
}
