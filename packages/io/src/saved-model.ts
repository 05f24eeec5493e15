// A saved model is one JSON object: format, version, problem, payload and a checksum of the last two.
// What JSON cannot hold is wrapped: {"$float64": base64, little-endian} and {"$number": "NaN"}. The order of keys means
// nothing, so a problem's maps by name, in which it does, list theirs under "$order".
import { decode, type Source, sizeOf } from "./decode.js";
import { InputError } from "./errors.js";
import { checkSize, limits } from "./limits.js";
import { isMap } from "./problem/plain-data.js";
import type { Problem } from "./problem/problem.js";
import { validateProblem } from "./problem/validate.js";

const FORMAT = "weylgp-model";
const VERSION = 2;
const OPENING = `{"format": "${FORMAT}"`;
const MARKER = new RegExp(`"format"\\s*:\\s*"${FORMAT}"`);
/** Doubles to a chunk of base64: a multiple of three, so that chunks join without padding. */
const CHUNK = 3072;

export interface SavedModel {
  /** The format version of the file. */
  version: number;
  problem: Problem;
  /** JSON values, any numbers and Float64Arrays, exactly as they were written. */
  payload: unknown;
}

function toBase64(values: Float64Array): string {
  let text = "";
  for (let start = 0; start < values.length; start += CHUNK) {
    const chunk = values.subarray(start, start + CHUNK);
    const view = new DataView(new ArrayBuffer(chunk.byteLength));
    for (let index = 0; index < chunk.length; index++) view.setFloat64(8 * index, chunk[index], true);
    text += btoa(Reflect.apply(String.fromCharCode, null, new Uint8Array(view.buffer)));
  }
  return text;
}

function fromBase64(text: string): Float64Array {
  const binary = atob(text);
  const view = new DataView(new ArrayBuffer(binary.length));
  for (let index = 0; index < binary.length; index++) view.setUint8(index, binary.charCodeAt(index));
  const values = new Float64Array(view.buffer);
  for (let index = 0; index < values.length; index++) values[index] = view.getFloat64(8 * index, true);
  return values;
}

function wrap(this: unknown, _key: string, value: unknown): unknown {
  if (isMap(value) && !Object.getPrototypeOf(value) && !Array.isArray(this) && Object.keys(value).length > 1)
    return { ...value, $order: Object.keys(value) };
  if (value instanceof Float64Array) return { $float64: toBase64(value) };
  if (Object.is(value, -0)) return { $number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function unwrap(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unwrap);
  if (!isMap(value)) return value;
  if (typeof value.$float64 === "string") return fromBase64(value.$float64);
  if (typeof value.$number === "string") return Number(value.$number);
  const keys: string[] = Array.isArray(value.$order) ? value.$order : Object.keys(value);
  return Object.fromEntries(keys.map((key) => [key, unwrap(value[key])]));
}

function sortKeys(_key: string, value: unknown): unknown {
  return isMap(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** 32-bit FNV-1a of the compact JSON, so that indentation, line ends and encoding do not matter. */
function checksum(version: number, problem: unknown = null, payload: unknown = null): string {
  let hash = 0x811c9dc5;
  for (const part of [problem, payload]) {
    const text = JSON.stringify(part, version === 1 ? undefined : sortKeys);
    for (let index = 0; index < text.length; index++)
      hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/**
 * The text of a saved model. Keys that start with `$` are reserved.
 * @internal
 */
export function writeSavedModel(model: Omit<SavedModel, "version">): string {
  const plain = [model.problem, model.payload ?? null].map((part) => JSON.parse(JSON.stringify(part, wrap)));
  // Sorted, so that a model has one text however it came about.
  const [problem, payload] = [JSON.stringify(plain[0]), JSON.stringify(plain[1], sortKeys)];
  checkSize(problem.length + payload.length + 128, limits.modelSize, "The model", "Fit fewer readings.");
  const head = `${OPENING}, "version": ${VERSION}, "checksum": "${checksum(VERSION, plain[0], plain[1])}"`;
  return `${head},\n"problem": ${problem},\n"payload": ${payload}}\n`;
}

/** Whether a file claims to be a saved model, whole or not. Never throws for a file's content. */
export function isSavedModel(source: Source): boolean {
  try {
    const head = decode(source.slice(0, 4096)).text.trim();
    // What is left of a file that was cut short may end inside the marker.
    if (MARKER.test(head) || (head.length > 2 && OPENING.startsWith(head))) return true;
    // With its keys in another order, the marker may be anywhere.
    return (
      /^\{\s*"(checksum|payload|problem|version)"/.test(head) &&
      (head.includes('"checksum"') || MARKER.test(decode(source).text))
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function damaged(cause: string): InputError {
  return new InputError("damaged-model", `The saved model is ${cause}. Copy it again, or fit it again.`);
}

function checkVersion(version: unknown): void {
  if (typeof version !== "number" || version <= VERSION) return;
  const message = `The model has format version ${version}, but this weylgp reads up to version ${VERSION}. Update weylgp, or fit the model again.`;
  throw new InputError("newer-version", message);
}

/** JSON.parse has no limit of its own, and would build the whole nest first. */
function checkNesting(text: string): void {
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/g)) {
    if (token === "]" || token === "}") depth--;
    else if (token[0] !== '"' && ++depth > 2 * limits.nesting)
      throw damaged("damaged: it is nested too deep");
  }
}

function parseContent(text: string): SavedModel {
  checkNesting(text);
  const content = JSON.parse(text);
  const { version, problem, payload, checksum: promised } = content;
  checkVersion(version);
  if (version !== 1 && version !== VERSION) throw damaged("damaged: it has no valid format version");
  // The checksum of version 1 depends on the order of the keys, so it says nothing once a tool has changed that.
  const isCheckable =
    version > 1 || Object.keys(content).join() === "format,version,checksum,problem,payload";
  if (typeof promised !== "string" || (isCheckable && promised !== checksum(version, problem, payload))) {
    throw damaged("damaged or was edited: its content does not match its checksum");
  }
  return { version, problem: validateProblem(unwrap(problem)), payload: unwrap(payload) };
}

/**
 * @internal
 * @throws InputError if the file is no saved model, or is truncated, damaged or of a newer version.
 */
export function readSavedModel(source: Source): SavedModel {
  checkSize(sizeOf(source), limits.modelSize, "The saved model", "Fit fewer readings.");
  const { text } = decode(source);
  if (text.trim() === "") throw damaged("empty");
  if (!isSavedModel(text)) {
    throw new InputError(
      "not-a-model",
      'This is not a saved model. "weylgp fit" and Model.save() write one.',
    );
  }
  // The version is looked at first, as a newer file may differ in any other way.
  checkVersion(Number(/"version"\s*:\s*(\d+)/.exec(text.slice(0, 4096))?.[1] ?? 0));
  try {
    return parseContent(text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damaged(error instanceof SyntaxError ? "truncated or damaged: it is not complete JSON" : "damaged");
  }
}
