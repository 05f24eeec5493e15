// Tables of derivatives for sums and products. Gradients flow back through them as in reverse-mode differentiation.
import { along, leibniz, memoize, type Orders, total } from "@weylgp/smooth/internal";
import { descriptorOf, type Factor } from "../kernels/registry.js";
import { add, addProduct, clear, strip, strips } from "./strip.js";
import type { Kernel } from "./sum-of-products.js";
import type { DerivativeTable } from "./table.js";

function sumTable(parts: readonly DerivativeTable[]): DerivativeTable {
  const values = strips(parts[0].values.length);
  return {
    values,
    evaluate(pairs) {
      for (const value of values) clear(value, pairs.count);
      for (const part of parts) {
        part.evaluate(pairs);
        for (let k = 0; k < values.length; k++) add(values[k], part.values[k], pairs.count);
      }
    },
    contract(pairs, adjoints, gradient, byOffset) {
      for (const part of parts) part.contract(pairs, adjoints, gradient, byOffset);
    },
  };
}

/** Numbers the derivatives that are asked of some factors. */
function requests(factors: readonly Factor[]) {
  const axes = [...new Set(factors.flatMap((factor) => factor.axes))];
  const list: Orders[] = [];
  return {
    list,
    number: memoize((orders) => list.push(orders) - 1),
    varies: (orders: Orders) => along(orders, axes) === total(orders),
  };
}

function productTable(
  factors: readonly Factor[],
  list: readonly Orders[],
  withGradient: boolean,
): DerivativeTable {
  const [first, ...rest] = factors;
  if (rest.length === 0) return descriptorOf(first).table(first, list, withGradient);
  const [ofFirst, ofRest] = [requests([first]), requests(rest)];
  const summands = list.flatMap((orders, k) =>
    leibniz(orders)
      .filter(({ left, right }) => ofFirst.varies(left) && ofRest.varies(right))
      .map(({ left, right, count }) => ({ k, i: ofFirst.number(left), j: ofRest.number(right), count })),
  );
  const left = productTable([first], ofFirst.list, withGradient);
  const right = productTable(rest, ofRest.list, withGradient);
  const values = strips(list.length);
  const [toLeft, toRight] = [left, right].map((table) => (withGradient ? table.values.map(strip) : []));
  return {
    values,
    evaluate(pairs) {
      left.evaluate(pairs);
      right.evaluate(pairs);
      for (const value of values) clear(value, pairs.count);
      for (const { k, i, j, count } of summands) {
        addProduct(values[k], count, left.values[i], right.values[j], pairs.count);
      }
    },
    contract(pairs, adjoints, gradient, byOffset) {
      for (const adjoint of toLeft) clear(adjoint, pairs.count);
      for (const adjoint of toRight) clear(adjoint, pairs.count);
      for (const { k, i, j, count } of summands) {
        addProduct(toLeft[i], count, adjoints[k], right.values[j], pairs.count);
        addProduct(toRight[j], count, adjoints[k], left.values[i], pairs.count);
      }
      left.contract(pairs, toLeft, gradient, byOffset);
      right.contract(pairs, toRight, gradient, byOffset);
    },
  };
}

/** The derivatives in `list` of a sum of products. Its `contract` may be called only `withGradient`. */
export function derivativeTable(
  terms: Kernel["terms"],
  list: readonly Orders[],
  withGradient: boolean,
): DerivativeTable {
  const parts = terms.map((factors) => productTable(factors, list, withGradient));
  return parts.length === 1 ? parts[0] : sumTable(parts);
}

/** The derivatives in `list`, at one offset x − x′ at a time. */
export function derivativesAt(
  terms: Kernel["terms"],
  list: readonly Orders[],
): (theta: readonly number[], offset: readonly number[]) => Float64Array {
  const table = derivativeTable(terms, list, false);
  const origin = strip();
  return (theta, offset) => {
    table.evaluate({ theta, point: Float64Array.from(offset), others: offset.map(() => origin), count: 1 });
    return Float64Array.from(table.values, (value) => value[0]);
  };
}
