import { type ModuleOrder, type Ring, type TermOrder, termComparator } from "@weylgp/algebra";
import type { ComputeOptions } from "./budget.js";
import type { Side } from "./engine/module.js";
import { InputError } from "./input-error.js";

export interface ModuleOptions extends ComputeOptions {
  /** "left", the default, means the left module of a matrix's rows; "right" the right module of its columns. */
  readonly side?: Side;
}

export interface BasisOptions extends ModuleOptions {
  /** Degree reverse lex and term over position, unless given. */
  readonly order?: TermOrder | Partial<ModuleOrder>;
}

export const DEGREE_FIRST: ModuleOrder = { terms: "degrevlex", position: "term-over-position" };

export function sideOf({ side = "left" }: ModuleOptions): Side {
  if (side === "left" || side === "right") return side;
  throw new InputError("unknown-side", `Unknown side "${side}". Use "left" for rows or "right" for columns.`);
}

export function orderOf(ring: Ring, { order = {} }: BasisOptions): ModuleOrder {
  const given: Partial<ModuleOrder> =
    typeof order === "string" || "eliminate" in order ? { terms: order } : order;
  const { terms = DEGREE_FIRST.terms, position = DEGREE_FIRST.position } = given;
  try {
    termComparator(ring, terms);
  } catch (error) {
    throw error instanceof RangeError ? new InputError("unknown-order", error.message) : error;
  }
  if (position === "term-over-position" || position === "position-over-term") return { terms, position };
  throw new InputError(
    "unknown-order",
    `Unknown position "${position}". Use "term-over-position" or "position-over-term".`,
  );
}
