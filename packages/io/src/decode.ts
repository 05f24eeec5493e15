// Bytes to text. Unicode announces itself, by a byte-order mark or by being valid. A code page does not,
// so it is either given or picked for spelling the words that the caller expects; it is never guessed.
import { InputError } from "./errors.js";
import { limits, occurrences } from "./limits.js";
import { quote } from "./wording.js";

/** A file's bytes in any encoding, or its text. */
export type Source = string | Uint8Array | ArrayBuffer;

export interface Decoded {
  /** Lines end with LF or CR LF. */
  text: string;
  /** The file is in an unknown code page: its ASCII is right, and the rest has become U+FFFD or noise. */
  garbled: boolean;
}

const SPREADSHEET = "a spreadsheet or a ZIP archive. Save the sheet as CSV, or unpack the archive";
const BINARY_FORMATS = [
  ["PK\x03\x04", SPREADSHEET],
  ["\xd0\xcf\x11\xe0", SPREADSHEET],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["\x89HDF", "HDF5. Export it as CSV"],
  ["CDF\x01", "NetCDF. Export it as CSV"],
  ["\x93NUMPY", "a NumPy array. Write it with numpy.savetxt"],
  ["MATLAB 5", "a MATLAB workspace. Write it with writetable"],
  ["PAR1\x15", "Parquet. Export it as CSV"],
  ["#!TDV", "binary Tecplot. Export it as ASCII with point data"],
  ["%PDF-", "a PDF. Copy its text into a plain file"],
  ["{\\rtf", "rich text. Save it as plain text"],
  ["\x89PNG", "a picture. Give a text file"],
];
const CODE_PAGES = [
  "utf-8",
  ...[1252, 1250, 1251, 1253, 1254, 1257].map((page) => `windows-${page}`),
  ...["gbk", "shift_jis", "euc-kr", "big5", "macintosh"],
];
const HEAD = 1 << 16;

export function sizeOf(source: Source): number {
  return typeof source === "string" ? source.length : source.byteLength;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    const message = `Unknown encoding ${quote(encoding)}. Try windows-1252, windows-1251, shift_jis or gbk.`;
    throw new InputError("invalid-option", message);
  }
  // Unless it streams, Node 20 takes windows-1252 for Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Without a mark, UTF-16 shows in the zero half of its ASCII characters. */
function utf16Order(head: string): string | undefined {
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let index = 0; index < head.length; index++) if (head[index] === "\0") zeros[index % 2]++;
  const [fewer, more] = zeros.toSorted((a, b) => a - b);
  if (more <= head.length / 4 || fewer > more / 8) return undefined;
  return zeros[1] === more ? "utf-16le" : "utf-16be";
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function notText(format: string): InputError {
  return new InputError("not-text", `The file is ${format}.`);
}

function decodeBytes(bytes: Uint8Array, encoding: string | undefined, expected: readonly string[]): Decoded {
  const head = String.fromCharCode(...bytes.subarray(0, 512));
  const binary = BINARY_FORMATS.find(([magic]) => head.startsWith(magic));
  if (binary) throw notText(binary[1]);
  if (head.startsWith("\xff\xfe\0\0") || head.startsWith("\0\0\xfe\xff"))
    throw notText("UTF-32. Save it as UTF-8");
  const utf16 = utf16Order(head);
  if (utf16) return { text: decodeAs(utf16, bytes), garbled: false };
  // A stray zero in a note, or zeros that pad the end, do not make a file binary.
  if (head[0] === "\0" || head.split(/\0+/).length > 4)
    throw notText("binary, not text. Export it as CSV, YAML or JSON");
  const unicode = strictUtf8(bytes);
  if (unicode !== undefined) return { text: unicode, garbled: false };
  const words = expected.filter((word) => /\P{ASCII}/u.test(word)).map((word) => word.toLowerCase());
  const spellsWords = (page: string) => {
    const text = decodeAs(page, bytes.subarray(0, HEAD)).toLowerCase();
    return words.filter((word) => text.includes(word)).length;
  };
  const scores = words.length > 0 ? CODE_PAGES.map(spellsWords) : [0];
  const best = Math.max(...scores);
  const known = encoding ?? (best > 0 ? CODE_PAGES[scores.indexOf(best)] : undefined);
  return { text: decodeAs(known ?? "utf-8", bytes), garbled: known === undefined };
}

function withLineFeeds(text: string): string {
  const most = limits.rows + limits.titleLines;
  if (occurrences(text, "\n", most) > most || occurrences(text, "\r", most) > most) {
    throw new InputError("limit", `The file has more than ${limits.rows} lines. Thin it out.`);
  }
  return text.replace(/\r(?!\n)/g, "\n");
}

/** Blanks a Markdown fence around the whole text, keeping every offset. */
function unfence(text: string): string {
  const opening = /^\s*```[\w-]*/.exec(text);
  if (!opening) return text;
  const body = text.slice(opening[0].length).trimEnd();
  return opening[0].replace(/\S/g, " ") + (body.endsWith("```") ? body.slice(0, -3) : body);
}

/**
 * @param encoding the code page, should the bytes not be Unicode
 * @param expected words that the text is likely to hold
 */
export function decode(source: Source, encoding?: string, expected: readonly string[] = []): Decoded {
  if (encoding !== undefined) decodeAs(encoding, new Uint8Array());
  if (typeof source !== "string" && !(source?.byteLength >= 0)) {
    throw new InputError("not-text", "Expected a file's content, as a string or a Uint8Array.");
  }
  const { text, garbled } =
    typeof source === "string"
      ? { text: source.replace(/^\ufeff/, ""), garbled: false }
      : decodeBytes(ArrayBuffer.isView(source) ? source : new Uint8Array(source), encoding, expected);
  const endOfFileMark = text.endsWith("\x1a") ? 1 : 0;
  return { text: unfence(withLineFeeds(text.slice(0, text.length - endOfFileMark))), garbled };
}
