// A process multiplied by logistic windows (Lange-Hegermann 2021, Example 2.3). By Leibniz's rule a quantity of the
// product is a weighted sum of "pieces", which are quantities of the process itself.
import type { Covariance, FeatureGroup, Sites, Strided } from "@weylgp/gp";
import { leibniz, type Quantity, type Row } from "./forms.js";
import type { Transition } from "./types.js";

interface Piece {
  readonly name: string;
  readonly row: Row;
  /** How often each window is differentiated. */
  readonly orders: readonly number[];
}

/** Row r of the outer sites is Σ weights[k]·(row k of `sites`) over starts[r] <= k < starts[r + 1]. */
interface Expansion {
  readonly sites: Sites;
  readonly starts: Int32Array;
  readonly weights: Float64Array;
}

/** The derivative of the logistic function s, as a polynomial in s and 1 − s so that both tails stay accurate. */
function logistic(t: number, order: number): number {
  // coefficients[a] belongs to s^(a + 1)·(1 − s)^(k − a).
  let coefficients = [1];
  for (let k = 0; k < order; k++) {
    const last = coefficients;
    coefficients = [...last, 0].map((value, a) => (a + 1) * value - (k + 1 - a) * (last[a - 1] ?? 0));
  }
  const [rising, falling] = [1 / (1 + Math.exp(-t)), 1 / (1 + Math.exp(t))];
  return coefficients.reduce((sum, value, a) => sum + value * rising ** (a + 1) * falling ** (order - a), 0);
}

const matrix = (rows: number, stride: number): Strided => ({ data: new Float64Array(rows * stride), stride });

/** Visits each pair of inner rows with its weight, and the outer entry (i, j) that it belongs to. */
function eachPair(
  rows: Expansion,
  columns: Expansion,
  lower: boolean,
  visit: (i: number, j: number, inner: number, weight: number) => void,
): void {
  const stride = columns.weights.length;
  for (let i = 0; i + 1 < rows.starts.length; i++) {
    for (let j = 0; j < (lower ? i + 1 : columns.starts.length - 1); j++) {
      for (let a = rows.starts[i]; a < rows.starts[i + 1]; a++) {
        for (let b = columns.starts[j]; b < columns.starts[j + 1]; b++) {
          visit(i, j, a * stride + b, rows.weights[a] * columns.weights[b]);
        }
      }
    }
  }
}

export class Fading {
  readonly pieces: Piece[] = [];
  /** Quantity q owns the pieces from `#first[q]` up to `#first[q + 1]`, at least one. */
  readonly #first = [0];
  readonly #windows: readonly (Transition & { axis: number })[];

  /** A window of negative width fades out. */
  constructor(windows: readonly Transition[], inputs: readonly string[], quantities: readonly Quantity[]) {
    this.#windows = windows.map((window) => ({ ...window, axis: inputs.indexOf(window.input) }));
    for (const { name, row } of quantities) {
      let pieces: Piece[] = [{ name, row, orders: [] }];
      for (const { axis } of this.#windows) {
        pieces = pieces.flatMap((piece) =>
          [piece.row, ...leibniz(piece.row, axis).slice(1)].map((row, order) => ({
            name,
            row,
            orders: [...piece.orders, order],
          })),
        );
      }
      this.#first.push(this.pieces.push(...pieces));
    }
  }

  #expand({ dimension, points, offsets, quantities }: Sites): Expansion {
    const [pieces, weights, starts]: number[][] = [[], [], [0]];
    for (let point = 0; point + 1 < offsets.length; point++) {
      for (const quantity of quantities.subarray(offsets[point], offsets[point + 1])) {
        for (let piece = this.#first[quantity]; piece < this.#first[quantity + 1]; piece++) {
          const factors = this.#windows.map(({ axis, at, width }, k) => {
            const order = this.pieces[piece].orders[k];
            return logistic((points[point * dimension + axis] - at) / width, order) / width ** order;
          });
          pieces.push(piece);
          weights.push(factors.reduce((product, factor) => product * factor));
        }
        starts.push(pieces.length);
      }
    }
    const sites = {
      dimension,
      points,
      offsets: offsets.map((r) => starts[r]),
      quantities: Int32Array.from(pieces),
    };
    return { sites, starts: Int32Array.from(starts), weights: Float64Array.from(weights) };
  }

  /** From functions of the pieces to functions of the quantities. */
  features(inner: FeatureGroup): FeatureGroup {
    const { size } = inner;
    const fill = (outer: Sites, out: Strided) => {
      const { sites, starts, weights } = this.#expand(outer);
      const values = matrix(weights.length, size);
      inner.fill(sites, values);
      for (let row = 0; row < outer.quantities.length; row++) {
        for (let column = 0; column < size; column++) {
          let sum = 0;
          for (let k = starts[row]; k < starts[row + 1]; k++)
            sum += weights[k] * values.data[k * size + column];
          out.data[row * out.stride + column] = sum;
        }
      }
    };
    return { size, fill };
  }

  /** From the covariance of the pieces to that of the quantities. */
  covariance(inner: Covariance): Covariance<Expansion & { prepared: unknown }> {
    return {
      parameterCount: inner.parameterCount,
      prepare: (sites) => {
        const expansion = this.#expand(sites);
        return { ...expansion, prepared: inner.prepare(expansion.sites) };
      },
      at(theta) {
        const fixed = inner.at(theta);
        return {
          diagonal({ sites, starts, weights }, out) {
            const { dimension, points, offsets, quantities } = sites;
            for (let row = 0, point = 0; row + 1 < starts.length; row++) {
              while (offsets[point + 1] <= starts[row]) point++;
              const own = weights.subarray(starts[row], starts[row + 1]);
              const alone = inner.prepare({
                dimension,
                points: points.subarray(point * dimension, (point + 1) * dimension),
                offsets: Int32Array.of(0, own.length),
                quantities: quantities.subarray(starts[row], starts[row + 1]),
              });
              const block = matrix(own.length, own.length);
              fixed.fill(alone, alone, block, false);
              const weighted = block.data.map(
                (value, k) => value * own[k % own.length] * own[(k / own.length) | 0],
              );
              out[row] = Math.max(
                0,
                weighted.reduce((sum, value) => sum + value),
              );
            }
          },
          fill(rows, columns, { data, stride }, lower) {
            const block = matrix(rows.weights.length, columns.weights.length);
            fixed.fill(rows.prepared, columns.prepared, block, false);
            eachPair(rows, columns, lower, (i, j) => {
              data[i * stride + j] = 0;
            });
            eachPair(rows, columns, lower, (i, j, k, weight) => {
              data[i * stride + j] += weight * block.data[k];
            });
          },
          contract(rows, columns, { data, stride }, lower, gradient) {
            const block = matrix(rows.weights.length, columns.weights.length);
            eachPair(rows, columns, lower, (i, j, k, weight) => {
              block.data[k] = weight * data[i * stride + j];
            });
            fixed.contract(rows.prepared, columns.prepared, block, false, gradient);
          },
        };
      },
    };
  }
}
