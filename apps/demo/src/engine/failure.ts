import { InputError, locate } from "weylgp";
import type { Failure, Result } from "./protocol";

/** Sets a mistake in the data file apart from one in the problem. */
export class DataFileError extends Error {}

function describe(error: unknown, text: string): Failure {
  if (error instanceof DataFileError && error.cause instanceof InputError) {
    return { message: error.cause.message, source: "data", place: error.cause.place };
  }
  if (error instanceof InputError && error.place) {
    return { message: error.message, source: "problem", place: error.place };
  }
  if (!(error instanceof Error)) return { message: String(error) };
  if (!("path" in error && Array.isArray(error.path))) return { message: error.message };
  const offset = "offset" in error && typeof error.offset === "number" ? error.offset : undefined;
  return { message: error.message, source: "problem", place: locate(text, error.path, offset) };
}

/** Turns a thrown error into plain data, with its place in the problem's `text`. */
export async function attempt<T>(text: string, work: () => T | Promise<T>): Promise<Result<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: describe(error, text) };
  }
}
