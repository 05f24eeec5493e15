// Tecplot's ASCII format with point data: VARIABLES, then zones of values, in free layout.
import { limits, TOO_MANY_ROWS } from "../limits.js";
import { errorAt } from "../place.js";
import { count } from "../wording.js";
import { Collector } from "./collector.js";
import { isNumeric } from "./numbers.js";
import { Selector } from "./selection.js";
import type { Cell, Request } from "./table.js";

const RECORD = /^(?:zone|text|geometry|customlabels|(?:dataset|var)?auxdata)$/i;
const UNSUPPORTED = /^(?:varsharelist|passivevarlist|d|geometry|customlabels)$/i;

export function isTecplot(text: string): boolean {
  return /^[ \t]*(?:title\b[^\n]{0,4096}?\W)?variables[ \t]*=/im.test(text.slice(0, 1 << 16));
}

class Tokens implements Cell {
  /** The token in hand, without its quotes. */
  text = "";
  start = 0;
  end = 0;
  quoted = false;
  /** Whether "=" follows, which is then consumed. */
  isKey = false;
  startsLine = true;
  done = false;
  readonly #source: string;
  readonly #pattern: RegExp;

  constructor(source: string, commasSeparate: boolean) {
    const comma = commasSeparate ? "," : "";
    const token = `"[^"\\n]*"|'[^'\\n]*'|\\([^()\\n]*\\)|#[^\\n]*|[^\\s${comma}="]+|[^\\s,]`;
    this.#source = source;
    this.#pattern = new RegExp(`(${token})([ \\t]*=)?`, "g");
    this.next();
  }

  next(): void {
    const previous = this.end;
    let found = this.#pattern.exec(this.#source);
    while (found && (found[1][0] === "#" || found[1] === ",")) found = this.#pattern.exec(this.#source);
    this.done = found === null;
    if (!found) return;
    const [, written, equals] = found;
    this.start = found.index;
    this.end = found.index + written.length;
    this.quoted = written.length > 1 && (written[0] === '"' || written[0] === "'");
    this.text = this.quoted ? written.slice(1, -1).trim() : written;
    this.isKey = equals !== undefined;
    this.startsLine = previous === 0;
    for (let at = previous; at < this.start; at++) this.startsLine ||= this.#source[at] === "\n";
  }

  /** Whether the token is part of a record, such as a zone's header, rather than a value. */
  get isKeyword(): boolean {
    return this.isKey || (!this.quoted && this.text > "@" && RECORD.test(this.text));
  }

  get cell(): Cell {
    return { text: this.text, start: this.start, end: this.end };
  }
}

function readVariables(source: string, tokens: Tokens): Cell[] {
  const variables: Cell[] = [];
  for (tokens.next(); !tokens.done && !tokens.isKeyword; tokens.next()) {
    if (!tokens.quoted && (isNumeric(tokens.text) || /^[+-]?[.\d]/.test(tokens.text))) break;
    const last = variables.at(-1);
    if (last && !tokens.quoted && /^[[(]/.test(tokens.text)) last.text += ` ${tokens.text}`;
    else
      variables.push({ ...tokens.cell, text: tokens.quoted ? tokens.text : tokens.text.replace(/,$/, "") });
    if (variables.length > limits.columns) {
      throw errorAt(
        source,
        tokens.start,
        tokens.end,
        "limit",
        `The file has more than ${limits.columns} variables.`,
      );
    }
  }
  return variables;
}

interface Zone {
  /** The number of points, if the zone declares it, and the declaration. */
  size?: { points: number; cell: Cell };
  /** Finite-element zones list their elements after the points. */
  hasElements: boolean;
  declaresPoints: boolean;
}

/** Reads all records up to the next value. */
function readZone(source: string, tokens: Tokens): Zone {
  let zone: Zone = { hasElements: false, declaresPoints: false };
  while (!tokens.done && tokens.isKeyword) {
    const keyword = tokens.cell;
    const key = keyword.text.toLowerCase();
    const takesValue = tokens.isKey || key === "varauxdata";
    if (key === "zone") zone = { hasElements: false, declaresPoints: false };
    tokens.next();
    // The names of auxiliary data are free, so they must not be taken for the zone's own keys.
    if (key.endsWith("auxdata")) for (let left = takesValue ? 3 : 2; left > 0; left--) tokens.next();
    if (key.endsWith("auxdata") || (!takesValue && !UNSUPPORTED.test(key))) continue;

    const value = tokens.text.toLowerCase().replace(/,$/, "");
    const packing = key === "f" || key === "datapacking";
    const byBlock =
      (packing && value.endsWith("block")) || (key === "varlocation" && value.includes("cellcentered"));
    if (UNSUPPORTED.test(key) || key === "variables" || byBlock) {
      const message =
        "Only Tecplot point data is read, with one list of variables that every zone holds in full. Export the file with DATAPACKING=POINT, no sharing and no geometries.";
      throw errorAt(source, keyword.start, tokens.end, "unsupported", message);
    }
    zone.declaresPoints ||= packing;
    zone.hasElements ||= /^(?:e|elements|et|n|nodes)$/.test(key);
    if (/^(?:i|j|k|n|nodes)$/.test(key) && /^\d+$/.test(value)) {
      const cell = zone.size?.cell ?? { ...keyword, end: tokens.end };
      zone.size = { points: (zone.size?.points ?? 1) * Number(value), cell };
    }
    tokens.next();
  }
  return zone;
}

function readPoints(
  source: string,
  tokens: Tokens,
  zone: Zone,
  slotsOf: number[][],
  collector: Collector,
): void {
  const { size, hasElements } = zone;
  if (size && size.points > limits.rows)
    throw errorAt(source, size.cell.start, size.cell.end, "limit", TOO_MANY_ROWS);
  // Without a count to check against, only the lines can show that a value is absent.
  const freeLayout = size !== undefined && zone.declaresPoints;
  const ragged = (start: number) => {
    const message = `This point does not have one value for each of the ${slotsOf.length} variables. Write NaN where nothing was observed; for decimal commas, set the decimal option.`;
    return errorAt(source, start, start + 1, "ragged-row", message);
  };
  let points = 0;
  while (!tokens.done && !tokens.isKeyword) {
    if (hasElements && points === size?.points) {
      tokens.next();
      continue;
    }
    const { start } = tokens;
    for (const slots of slotsOf) {
      if (tokens.done || tokens.isKeyword) throw ragged(start);
      for (const slot of slots) collector.set(slot, tokens.text, tokens.start, tokens.end);
      tokens.next();
    }
    if (!freeLayout && !tokens.done && !tokens.startsLine) throw ragged(start);
    collector.endRow(start);
    points++;
  }
  if (size && points !== size.points) {
    const message = `The zone declares ${count(size.points, "point")}, but holds ${points}. The file may be cut short; if it was edited, correct or remove the count.`;
    throw errorAt(source, size.cell.start, size.cell.end, "ragged-row", message);
  }
}

/** Reads the points of all zones as one table. */
export function readTecplot(request: Request): Collector {
  const { text, options } = request;
  const tokens = new Tokens(text, options.decimal !== ",");
  while (!tokens.done && !(tokens.isKey && /^variables$/i.test(tokens.text))) tokens.next();
  const variables = readVariables(text, tokens);
  const collector = new Collector(request, new Selector(request).select(variables, variables));
  const slotsOf = variables.map((_, at) =>
    collector.slots.flatMap(({ column }, slot) => (column === at ? [slot] : [])),
  );
  while (!tokens.done) readPoints(text, tokens, readZone(text, tokens), slotsOf, collector);
  return collector;
}
