// The flux through a tube has no potential that vanishes on the wall. The field A of a line current along the tube is a null
// potential there, since it has no curl, and it circles the tube once. It is faded out towards the line.
import { fromJets, type JetSource, power, product, quotient, type Smooth, sum } from "@weylgp/smooth";
import { JetArithmetic, memoize } from "@weylgp/smooth/internal";
import { curlOf } from "../curl.js";
import type { Lengths, Potentials } from "../potentials.js";
import { cross, dot, minus } from "./vectors.js";

/** A point on the line is moved off it by this share of a segment. The mode is smooth there, but its factors are not. */
const LEAST_DISTANCE = 1e-4;

function offLine(point: number[], vertices: readonly number[][]): number[] {
  for (let k = 0; k + 1 < vertices.length; k++) {
    const [edge, offset] = [minus(vertices[k + 1], vertices[k]), minus(point, vertices[k])];
    const foot = dot(offset, edge) / dot(edge, edge);
    const along = vertices.length === 2 ? foot : Math.max(0, Math.min(1, foot));
    const distance = Math.hypot(...offset.map((x, i) => x - along * edge[i]));
    const least =
      LEAST_DISTANCE *
      Math.hypot(...minus(vertices[vertices.length >> 1], vertices[(vertices.length >> 1) - 1]));
    if (distance >= least) continue;
    const aside = cross(edge, [0.6, Math.SQRT1_2, Math.sqrt(0.14)]);
    return point.map((x, i) => x + (3 * least * aside[i]) / Math.hypot(...aside));
  }
  return point;
}

/**
 * Biot and Savart's law for a closed polyline, or for the whole line through two points, followed by ∫ds/2r³. At a
 * distance r from a straight line, the first has the length 1/r and the second is 1/r².
 */
function lineField(thread: readonly number[], axes: readonly number[], dimension: number): Smooth[] {
  const isStraight = thread.length === 6;
  const vertices = Array.from({ length: isStraight ? 2 : thread.length / 3 + 1 }, (_, k) =>
    [0, 1, 2].map((i) => thread[(3 * k + i) % thread.length]),
  );
  const arithmetic = memoize(([order]) => new JetArithmetic(dimension, order));
  const source: JetSource = {
    dimension,
    size: 4,
    jets(points, offset, order, out) {
      const jets = arithmetic([order]);
      const point = offLine(
        axes.map((axis) => points[offset + axis]),
        vertices,
      );
      const times = (a: Float64Array, b: Float64Array) => {
        const result = jets.zero();
        jets.multiply(result, a, b);
        return result;
      };
      const plus = (a: Float64Array, b: Float64Array, sign = 1) => a.map((x, k) => x + sign * b[k]);
      const inner = (a: Float64Array[], b: Float64Array[]) =>
        a.map((x, i) => times(x, b[i])).reduce((s, x) => plus(s, x));
      const raised = (u: Float64Array, exponent: number) => {
        const derivatives = [u[0] ** exponent];
        for (let n = 0; n < order; n++) derivatives.push((derivatives[n] * (exponent - n)) / u[0]);
        const result = jets.zero();
        jets.compose(result, derivatives, u);
        return result;
      };
      const affine = (value: number, slopes: readonly number[]) => {
        const result = jets.zero();
        result[0] = value;
        if (order > 0) for (const [i, axis] of axes.entries()) result[1 + axis] = slopes[i];
        return result;
      };
      const units = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j)));
      const offsets = vertices.map((vertex) => units.map((unit, i) => affine(point[i] - vertex[i], unit)));
      const distances = offsets.map((r) => raised(inner(r, r), 0.5));
      out.fill(0, 0, 4 * jets.size);
      for (let k = 0; k + 1 < vertices.length; k++) {
        const edge = minus(vertices[k + 1], vertices[k]);
        const nearer = distances[k][0] < distances[k + 1][0] ? k : k + 1;
        const around = cross(edge, minus(point, vertices[nearer])).map((value, i) =>
          affine(value, cross(units[i], edge)),
        );
        const [lengths, cosine] = [times(distances[k], distances[k + 1]), inner(offsets[k], offsets[k + 1])];
        // Beside the segment, r₁r₂ + r₁·r₂ cancels, and |r₁ × r₂|²/(r₁r₂ − r₁·r₂) does not.
        const inverse =
          cosine[0] < 0
            ? times(plus(lengths, cosine, -1), raised(inner(around, around), -1))
            : raised(plus(lengths, cosine), -1);
        const factor = isStraight
          ? raised(inner(around, around), -1).map((x) => 2 * Math.hypot(...edge) * x)
          : times(times(plus(distances[k], distances[k + 1]), raised(lengths, -1)), inverse);
        for (const [i, part] of [...around, affine(Math.hypot(...edge), [0, 0, 0])].entries())
          for (const [j, value] of times(part, factor).entries()) out[i * jets.size + j] += value / 2;
      }
    },
  };
  return [0, 1, 2, 3].map((i) => fromJets(source, i));
}

/** In a round pipe of radius R, t is (r/R)². Then t·A is plug flow, and (1 − (1 − t)²)·A is Poiseuille's. */
export function tubePotential(
  potentials: Potentials,
  thread: readonly number[],
  { layer }: Lengths,
): Smooth[][] {
  const { functions, law, components } = potentials;
  const curl = curlOf(law);
  const [walls, ...higher] = potentials.levelsOf(0);
  if (!curl || !walls || thread.length === 0) return [];
  const A = lineField(thread, curl.axes, functions.dimension);
  const { phi } = functions.of(walls);
  const strength = A[3];
  // R/r², where R = φ + √(r² + φ²).
  const sharpness = sum(
    product(phi, strength),
    power(product(strength, sum(1, product(phi, phi, strength))), 0.5),
  );
  const excess = product(2, phi, sharpness);
  const t = power(sum(1, excess), -1);
  let [decay, rest] = [t, product(excess, t)];
  for (const held of higher) {
    const own = functions.of(held).phi;
    // 1 − rise: 1 on the wall, and 0 on the line.
    const slack = quotient(product(layer, t), sum(own, product(layer, t)));
    [decay, rest] = [
      sum(decay, product(rest, slack)),
      product(rest, quotient(own, sum(own, product(layer, t)))),
    ];
  }
  return [components.map((k) => product(curl.signs[k], decay, A[curl.order[k]]))];
}
