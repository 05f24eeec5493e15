import { Allocation } from "../memory/heap.js";
import type { Queue } from "../runtime/queue.js";
import { cholesky, multiply, solve } from "./blocked.js";
import { invert, invertProduct } from "./inverse.js";
import { queueSquares } from "./panels.js";
import type { Routines } from "./routines.js";
import { addressOf } from "./view.js";

/** The routines on WebAssembly, for matrices that lie in the engine's memory. */
export function simdRoutines(queue: Queue): Routines {
  const { kernels } = queue.engine;
  return {
    multiply: (product) => multiply(queue, product),
    cholesky: (a) => cholesky(queue, a),
    solve: (l, b, transpose) => solve(queue, l, b, transpose),
    invert: (l) => invert(queue, l),
    invertProduct: (l) => invertProduct(queue, l),
    multiplyVector(a, x, transpose) {
      const length = transpose ? a.columns : a.rows;
      return withVector(length + x.length, (vector) => {
        vector.set(x, length);
        const y = vector.byteOffset;
        kernels.addProduct(y, addressOf(a), 8 * a.down, a.rows, a.columns, y + 8 * length, transpose);
        return vector.slice(0, length);
      });
    },
    rowSquares: (a) =>
      withVector(a.rows, (vector) => {
        queueSquares(queue, a, vector.byteOffset);
        queue.run();
        return vector.slice();
      }),
    solveVector: (l, x, transpose) =>
      withVector(x.length, (vector) => {
        vector.set(x);
        kernels.substitute(vector.byteOffset, addressOf(l), 8 * l.down, l.rows, transpose);
        return vector.slice();
      }),
  };
}

/** Lends a vector of zeros that the kernels can reach. */
function withVector(length: number, use: (vector: Float64Array) => Float64Array): Float64Array {
  const allocation = new Allocation(length, true, () => `A vector of ${length} entries`);
  try {
    return use(allocation.data);
  } finally {
    allocation.free();
  }
}
