import type { Path } from "@weylgp/io";

type Code =
  | "invalid-data"
  | "missing-column"
  | "unknown-name"
  | "invalid-option"
  | "singular-point"
  | "empty-region"
  | "incompatible"
  | "damaged-model"
  | "no-closed-form"
  | "limit";

/** A mistake in points, data or options. The message gives the cause and the way out. */
export class ModelError extends Error {
  override readonly name = "ModelError";

  constructor(
    readonly code: Code,
    message: string,
    /** Where in the problem, if the cause lies there. */
    readonly path?: Path,
  ) {
    super(message);
  }
}
