import type { Sites } from "@weylgp/gp";
import { boundingBox } from "@weylgp/gp/internal";

/** Distances among the first `count` points of some sites, in units of their extent along each input. */
export class Neighbours {
  /** The number of inputs along which the points differ. */
  readonly dimension: number;
  readonly #scaled: Float64Array;
  readonly #dimension: number;

  constructor(
    sites: Sites,
    readonly count: number,
  ) {
    const { dimension } = sites;
    const points = sites.points.subarray(0, count * dimension);
    const { lower, upper } = boundingBox({ ...sites, points });
    this.dimension = lower.filter((low, axis) => upper[axis] > low).length;
    this.#dimension = dimension;
    this.#scaled = points.map(
      (x, k) => (x - lower[k % dimension]) / (upper[k % dimension] - lower[k % dimension]) || 0,
    );
  }

  distance(a: number, b: number): number {
    let sum = 0;
    for (let axis = 0; axis < this.#dimension; axis++) {
      const gap = this.#scaled[a * this.#dimension + axis] - this.#scaled[b * this.#dimension + axis];
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }

  /** The other points that are nearest, in that order. It looks at all of them. */
  nearest(centre: number, wanted: number): number[] {
    const found = new Int32Array(Math.max(0, Math.min(wanted, this.count - 1)));
    const distances = new Float64Array(found.length).fill(Infinity);
    const last = found.length - 1;
    for (let point = 0; last >= 0 && point < this.count; point++) {
      // Rounded, so that the units of the inputs do not decide ties on a grid.
      const distance = Math.fround(this.distance(centre, point));
      if (point === centre || distance >= distances[last]) continue;
      let place = last;
      while (place > 0 && distances[place - 1] > distance) place--;
      found.copyWithin(place + 1, place, last)[place] = point;
      distances.copyWithin(place + 1, place, last)[place] = distance;
    }
    return Array.from(found);
  }
}

/** At most `count` of the numbers below `total`, evenly spaced. */
export function evenlySpaced(total: number, count: number): number[] {
  const length = Math.min(total, count);
  return Array.from({ length }, (_, k) => Math.floor(((k + 0.5) * total) / length));
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
