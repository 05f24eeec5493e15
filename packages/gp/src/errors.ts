import { availableBytes } from "@weylgp/linalg";

export type InferenceErrorCode =
  "invalid-input" | "not-finite" | "not-positive" | "too-large" | "no-basis" | "no-precision";

export class InferenceError extends Error {
  override readonly name = "InferenceError";
  readonly code: InferenceErrorCode;

  constructor(code: InferenceErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** How many more doubles matrices can hold, leaving room for working blocks. */
export function availableEntries(): number {
  return Math.floor((0.9 * availableBytes()) / 8);
}

/** Refuses `work` before it starts, if its matrices do not fit. */
export function requireMemory(entries: number, work: string, remedy: string): void {
  if (entries <= availableEntries()) return;
  const gibibytes = (count: number) => `${((8 * count) / 2 ** 30).toFixed(1)} GiB`;
  throw new InferenceError(
    "too-large",
    `${work} needs ${gibibytes(entries)} of memory, but only ${gibibytes(availableEntries())} can be used. ${remedy}`,
  );
}

export function notFinite(what: string): InferenceError {
  return new InferenceError(
    "not-finite",
    `${what} is not a finite number. Look for a singularity there, or for coordinates or hyperparameters so extreme that they overflow.`,
  );
}
