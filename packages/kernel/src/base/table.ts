import type { Orders } from "@weylgp/smooth/internal";
import { type Strip, strip, strips } from "./strip.js";

/** One point x against the first `count` points x′ of a strip. */
export interface Pairs {
  theta: readonly number[];
  readonly point: Float64Array;
  /** The coordinates of x′, a strip for each input. */
  others: readonly Strip[];
  count: number;
}

/** A fixed list of derivatives ∂^γ k, by the offset x − x′. */
export interface DerivativeTable {
  /** One for each derivative in the list, from one call of `strips`. */
  readonly values: readonly Strip[];
  evaluate(pairs: Pairs): void;
  /**
   * After `evaluate`, adds Σ adjoints·∂values/∂log θₖ to `gradient[k]`, and for each pair the same derivative by the
   * offset along input i to `byOffset[i]`.
   */
  contract(
    pairs: Pairs,
    adjoints: readonly Strip[],
    gradient: Float64Array,
    byOffset?: readonly Strip[],
  ): void;
}

/** The values of a table, and where a recurrence is to write a derivative along `axes`: there if it is in the list. */
export function valuesFor(
  list: readonly Orders[],
  axes: readonly number[],
): { values: Strip[]; home(orders: Orders): Strip } {
  const values = strips(list.length);
  const keys = list.map(
    (orders) =>
      orders.every((order, axis) => order === 0 || axes.includes(axis)) &&
      axes.map((axis) => orders[axis]).join(),
  );
  return { values, home: (orders) => values[keys.indexOf(orders.join())] ?? strip() };
}
