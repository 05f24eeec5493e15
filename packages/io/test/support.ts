import { expect } from "vitest";
import { InputError } from "../src/index.js";

export const flow = { inputs: ["x", "y"], outputs: ["u", "v"] };

export const utf8 = (text) => new Uint8Array(Buffer.from(text));
export const utf16le = (text) => new Uint8Array(Buffer.from(text, "utf16le"));
export const utf16be = (text) => new Uint8Array(Buffer.from(text, "utf16le").swap16());
/** One byte for each character, to spell out a code page. */
export const bytes = (text) => new Uint8Array(Buffer.from(text, "latin1"));

export function lists({ columns }) {
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [...values]]));
}

/** The error that a reader throws, with its place as "line:column". */
export function refusal(read) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    const { code, message, path, place } = error;
    return { code, message, path, place, at: place && `${place.line}:${place.column}` };
  }
  throw new Error("The input was accepted.");
}
