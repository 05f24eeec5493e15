// The distribution of one constant, from its profile likelihood and a flat prior on the unit interval. Its quantiles
// keep the skew and the heavy tails of few readings, which the curvature at the peak would miss.
import { along, type LogLikelihood, maximize, type Peak, type Probe } from "./maximize.js";

/** Beyond this drop the density is below a thousandth of its peak. */
export const NEGLIGIBLE_DROP = 7;
/** The square root of twice the drop grows by about this much from step to step. It is linear for a normal density. */
const ROOT_STEP = 1.3;
const MOST_STEPS = 14;
/** The other constants need only follow to a small part of the drop from step to step. */
const FOLLOWING_TOLERANCE = 0.1;
const SUBDIVISIONS = 24;

const rootOf = (drop: number) => Math.sqrt(2 * Math.max(0, drop));

/** The conditional standard deviation along an axis is at most its part of the directions. */
const reachOf = ({ directions }: Peak, axis: number) =>
  Math.hypot(...directions.map((direction) => direction[axis])) || 1e-3;

/** Walks from a peak to both sides along `axis`, while the `free` axes follow to their best values. */
export function traceProfile(f: LogLikelihood, peak: Peak, axis: number, free: readonly number[]): Probe[] {
  const unit = (k: number, length: number) => peak.point.map((_, other) => (other === k ? length : 0));
  let directions: Peak["directions"] = free.map((k) => unit(k, reachOf(peak, k)));
  const path: Probe[] = [peak];
  let slope = unit(axis, 1);
  for (const side of [-1, 1]) {
    let [last, step]: [Probe, number] = [peak, ROOT_STEP * reachOf(peak, axis)];
    let firstSlope: number[] | undefined;
    for (let count = 0; count < MOST_STEPS && last.point[axis] !== (side + 1) / 2; count++) {
      const point = along(last.point, slope, side * step);
      const next = maximize(f, { point, value: f(point) }, directions, FOLLOWING_TOLERANCE);
      directions = next.directions;
      const rise = rootOf(peak.value - next.value) - rootOf(peak.value - last.value);
      path.push(next);
      const moved = point[axis] - last.point[axis];
      if (rise > 2.5 * ROOT_STEP) {
        step = Math.abs(moved) / 3;
        continue;
      }
      slope = next.point.map((value, k) => (value - last.point[k]) / moved);
      firstSlope ??= slope;
      step *= Math.min(3, ROOT_STEP / Math.max(rise, 1e-9));
      last = next;
      if (peak.value - next.value > NEGLIGIBLE_DROP) break;
    }
    slope = firstSlope ?? slope;
  }
  return path;
}

/** The quantile function of the density along `axis`. It gives whole points, between those of the path. */
export function quantilesOf(path: readonly Probe[], axis: number): (level: number) => number[] {
  const sorted = path.toSorted((a, b) => a.point[axis] - b.point[axis]);
  const top = Math.max(...path.map(({ value }) => value));
  // A value at which there is no model still ends the density somewhere before it.
  const roots = sorted.map(({ value }) => rootOf(Math.min(top - value, 1e4)));
  const cells = sorted.slice(1).flatMap(({ point }, k) => {
    const from = sorted[k].point;
    const direction = point.map((value, other) => (value - from[other]) / SUBDIVISIONS);
    return Array.from({ length: SUBDIVISIONS }, (_, part) => {
      const root = roots[k] + ((roots[k + 1] - roots[k]) * (part + 0.5)) / SUBDIVISIONS;
      return {
        from: along(from, direction, part),
        direction,
        mass: direction[axis] * Math.exp(-(root ** 2) / 2),
      };
    });
  });
  const total = cells.reduce((sum, { mass }) => sum + mass, 0);
  return (level) => {
    let left = level * total;
    for (const { from, direction, mass } of cells) {
      if (mass > 0 && left <= mass) return along(from, direction, left / mass);
      left -= mass;
    }
    return [...sorted[sorted.length - 1].point];
  };
}
