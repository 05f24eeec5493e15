import { between } from "../drawing/axis.js";
import type { ColorScale, Meaning } from "../drawing/colors.js";
import { fill, type Pixel, polyline } from "../drawing/svg.js";
import { type Columns, toColumns } from "../field/field.js";
import { nameOf, withUnit } from "../scene/labels.js";
import type { Scene, Subject } from "../scene/scene.js";
import type { Chart } from "./chart.js";
import { type Extrapolation, traceExtrapolation } from "./extrapolation.js";
import { Lattice } from "./lattice.js";
import { isInside, regionOf, type Solids, traceSolids } from "./solids.js";

/** The field, evaluated once on a chart's lattice. */
export interface SampledField {
  readonly chart: Chart;
  readonly lattice: Lattice;
  readonly values: Columns;
  readonly solids: Solids;
  readonly extrapolation: Extrapolation;
}

/** What colour shows on a surface, on a lattice finer than the one evaluated. */
export interface Shade {
  readonly lattice: Lattice;
  readonly values: number[];
  /** The values that end up visible. */
  readonly visible: number[];
  /** Those of them that are not extrapolated. */
  readonly trusted: number[];
}

/** The cost of a joint draw grows with the cube of the number of points. */
const DRAW_RESOLUTION = 26;

/** Evaluates the field on all the charts in one call, so that they share a draw. */
export function evaluateSurfaces(scene: Scene, charts: readonly Chart[]): SampledField[] {
  const { field, options, quantities } = scene;
  const resolution = options.resolution ?? (options.samples ? DRAW_RESOLUTION : scene.resolution);
  const lattices = charts.map(
    ({ width, height }) => new Lattice(width, height, Math.sqrt(width * height * charts.length) / resolution),
  );
  const points = toColumns(
    field.inputs,
    charts.flatMap((chart, i) => lattices[i].map(chart.point)),
  );
  const sd = options.color === "sd" || options.color === "both";
  const draw = options.samples
    ? field.sample?.(points, { quantities, count: 1, seed: options.seed ?? 0 })[0]
    : undefined;
  const all = Object.entries({ ...(draw && !sd ? {} : field.evaluate(points, { quantities, sd })), ...draw });
  const extrapolations = traceExtrapolation(scene, charts);
  let end = 0;
  return charts.map((chart, i) => {
    const lattice = lattices[i];
    const start = end;
    end += lattice.columns * lattice.rows;
    const values = Object.fromEntries(all.map(([name, column]) => [name, column.slice(start, end)]));
    const solids = traceSolids(scene, chart);
    if (solids.cover || field.clearance) {
      // Behind a wall the field may be a mirror image, and no continuation of what is in front.
      const region = regionOf(scene);
      const isKnown = lattice
        .map(chart.point)
        .map((point) => isInside(region, point) || region.functions.some((at) => at(point) === 0));
      for (const column of Object.values(values)) lattice.extend(column, isKnown);
    }
    return { chart, lattice, values, solids, extrapolation: extrapolations[i] };
  });
}

export const meaningOf = (subject: Subject, sd: boolean): Meaning =>
  sd ? "sd" : subject.along ? "magnitude" : "signed";

export function shadeName(scene: Scene, { names, along }: Subject, sd: boolean): string {
  const written = names.map((name) => nameOf(scene, name)).join(", ");
  const name = along ? `(${written})` : written;
  if (sd) return withUnit(scene, `sd of ${name}`, names);
  return scene.options.colorLabel ?? withUnit(scene, along ? `|${name}|` : name, names);
}

/** A vector's sd is the root of its components' summed variances. */
export function shadeOf(
  { resolution, field }: Scene,
  surface: SampledField,
  subject: Subject,
  sd: boolean,
): Shade {
  const { chart, lattice: coarse, solids, extrapolation } = surface;
  const lattice = new Lattice(
    chart.width,
    chart.height,
    Math.min(
      coarse.stepA,
      Math.sqrt(chart.width * chart.height) / Math.min(field.clearance ? 160 : 96, 1.75 * resolution),
    ),
  );
  // Magnitudes and standard deviations have kinks at their zeros; components and variances do not.
  const columns = subject.names.map((name) =>
    sd ? surface.values[`${name}_sd`].map((value) => value * value) : surface.values[name],
  );
  const [visible, trusted]: number[][] = [[], []];
  const values = lattice.map((a, b) => {
    let sum = 0;
    for (const column of columns) {
      const value = coarse.interpolate(column, a, b);
      sum += subject.along && !sd ? value * value : value;
    }
    const value = subject.along || sd ? Math.sqrt(Math.max(0, sum)) : sum;
    if (!chart.contains(a, b, 1e-6) || !solids.isOpen(a, b)) return value;
    visible.push(value);
    if (sd || !extrapolation.isBeyond(a, b)) trusted.push(value);
    return value;
  });
  return { lattice, values, visible, trusted };
}

/** Filled contours, each painted over the lower ones so that no seam shows. Undefined values stay blank. */
export function drawShade(chart: Chart, { lattice, values }: Shade, { range, colors }: ColorScale): string {
  const nudge = 1e-7 * (range[1] - range[0]);
  return colors
    .map((color, i) => {
      const level = i === 0 ? -Number.MAX_VALUE : between(range, i / colors.length) + nudge;
      const rings = lattice
        .outlines(values, level)
        .map((ring) => thin(ring.map(([a, b]) => chart.screen(a, b))));
      return fill(rings.map((ring) => polyline(ring, true)).join(""), color, { "fill-rule": "evenodd" });
    })
    .join("");
}

/** Drops the points of a line that lie on the straight way between their neighbours. */
export function thin(line: readonly Pixel[]): Pixel[] {
  const kept = line.slice(0, 1);
  for (let i = 1; i < line.length - 1; i++) {
    const [from, at, next] = [kept[kept.length - 1], line[i], line[i + 1]];
    const [dx, dy] = [next[0] - from[0], next[1] - from[1]];
    const area = (at[0] - from[0]) * dy - (at[1] - from[1]) * dx;
    if (area * area > 0.002 * (dx * dx + dy * dy)) kept.push(at);
  }
  return [...kept, ...line.slice(-1)];
}
