import { STRIP } from "../base/strip.js";
import { coefficientAt, type Group } from "./blocks.js";
import type { PairTerm } from "./plan.js";

/** One reading against the first `count` of a group. Their entry s is `data[start + step * group.rows[s]]`. */
export interface Line {
  data: Float64Array;
  start: number;
  step: number;
  /** The lone reading is number `place` of `own`. */
  own: Group;
  place: number;
  group: Group;
  count: number;
}

function scaleOf({ own, place }: Line, { left, weight }: PairTerm): number {
  return weight * coefficientAt(own, left, place);
}

// Four summands in one pass save most of the loads and stores. These loops are the hottest of all, hence spelled out.
// `values` and `adjoints` are the joined strips of the derivatives.

function sumOne(line: Line, values: Float64Array, a: PairTerm, first: boolean): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  const wa = scaleOf(line, a);
  const ca = a.right * rows.length;
  const da = a.derivative * STRIP;
  for (let s = 0; s < count; s++) {
    const at = start + step * rows[s];
    const sum = wa * coefficients[ca + s] * values[da + points[s]];
    data[at] = first ? sum : data[at] + sum;
  }
}

function sumFour(line: Line, values: Float64Array, summands: readonly PairTerm[], k: number): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  const wa = scaleOf(line, summands[k]);
  const wb = scaleOf(line, summands[k + 1]);
  const wc = scaleOf(line, summands[k + 2]);
  const wd = scaleOf(line, summands[k + 3]);
  const ca = summands[k].right * rows.length;
  const cb = summands[k + 1].right * rows.length;
  const cc = summands[k + 2].right * rows.length;
  const cd = summands[k + 3].right * rows.length;
  const da = summands[k].derivative * STRIP;
  const db = summands[k + 1].derivative * STRIP;
  const dc = summands[k + 2].derivative * STRIP;
  const dd = summands[k + 3].derivative * STRIP;
  for (let s = 0; s < count; s++) {
    const at = start + step * rows[s];
    const q = points[s];
    const sum =
      wa * coefficients[ca + s] * values[da + q] +
      wb * coefficients[cb + s] * values[db + q] +
      (wc * coefficients[cc + s] * values[dc + q] + wd * coefficients[cd + s] * values[dd + q]);
    data[at] = k === 0 ? sum : data[at] + sum;
  }
}

export function writeLine(line: Line, values: Float64Array, summands: readonly PairTerm[]): void {
  let k = 0;
  for (; k + 4 <= summands.length; k += 4) sumFour(line, values, summands, k);
  for (; k < summands.length; k++) sumOne(line, values, summands[k], k === 0);
  if (k === 0)
    for (let s = 0; s < line.count; s++) line.data[line.start + line.step * line.group.rows[s]] = 0;
}

/** The transpose of `writeLine`: spreads the line's entries over the derivatives that they are made of. */
export function readLine(line: Line, adjoints: Float64Array, summands: readonly PairTerm[]): void {
  const { data, start, step, count } = line;
  const { rows, points, coefficients } = line.group;
  for (let k = 0; k < summands.length; k += 2) {
    const a = summands[k];
    const b = summands[Math.min(k + 1, summands.length - 1)];
    const wa = scaleOf(line, a);
    const wb = scaleOf(line, b);
    const ca = a.right * rows.length;
    const cb = b.right * rows.length;
    const da = a.derivative * STRIP;
    const db = b.derivative * STRIP;
    for (let s = 0; s < count; s++) {
      const entry = data[start + step * rows[s]];
      const q = points[s];
      adjoints[da + q] += wa * coefficients[ca + s] * entry;
      if (a !== b) adjoints[db + q] += wb * coefficients[cb + s] * entry;
    }
  }
}

/** `readLine`, which also adds the derivatives of Σ entries·(what `writeLine` writes) by the coefficients of both sides. */
export function readWithCoefficients(
  line: Line,
  values: Float64Array,
  adjoints: Float64Array,
  summands: readonly PairTerm[],
  byOwn: Group,
  byGroup: Group,
): void {
  const { data, start, step, count, place } = line;
  const { rows, points, coefficients } = line.group;
  const adjoint = byGroup.coefficients;
  for (let k = 0; k < summands.length; k++) {
    const summand = summands[k];
    const scale = scaleOf(line, summand);
    const own = summand.right * rows.length;
    const derivative = summand.derivative * STRIP;
    let sum = 0;
    for (let s = 0; s < count; s++) {
      const entry = data[start + step * rows[s]];
      const at = derivative + points[s];
      const coefficient = coefficients[own + s];
      const term = entry * values[at];
      sum += term * coefficient;
      adjoint[own + s] += term * scale;
      adjoints[at] += scale * coefficient * entry;
    }
    byOwn.coefficients[summand.left * byOwn.rows.length + place] += summand.weight * sum;
  }
}
