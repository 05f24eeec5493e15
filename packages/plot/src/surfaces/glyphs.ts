import { max, nice, quantile } from "d3-array";
import { type Arrow, arrowHead, drawArrows } from "../drawing/arrows.js";
import { formatValue } from "../drawing/axis.js";
import { arrowKey, type Key } from "../drawing/figure.js";
import { fill, INK, type Pixel, polyline, stroke } from "../drawing/svg.js";
import { amountOf } from "../scene/labels.js";
import type { Scene, Subject } from "../scene/scene.js";
import { traceStreamlines } from "./streamlines.js";
import { type SampledField, thin } from "./surface.js";

/** Markup for each surface, and the legend's entry. */
export interface Glyphs {
  readonly markup: readonly string[];
  readonly key: Key;
}

/** A vector's components along some of the inputs. */
export const componentsAlong = ({ names, along = [] }: Subject, axes: readonly number[]): string[] =>
  axes.map((axis) => names[along.indexOf(axis)]);

/** The greatest length of the vector at the surfaces' visible nodes. */
export function topSpeed(surfaces: readonly SampledField[], { names }: Subject): number {
  const speeds = surfaces.flatMap(({ lattice, chart, solids, values }) =>
    lattice
      .map((a, b) => chart.contains(a, b) && solids.isOpen(a, b))
      .map((isSeen, k) => (isSeen ? Math.hypot(...names.map((name) => values[name][k])) : Number.NaN)),
  );
  return max(speeds.filter(Number.isFinite)) ?? 0;
}

const spacingOf = ({ chart }: SampledField, count: number) =>
  Math.max(11, Math.sqrt(chart.width * chart.height) / count);

export function streamlineGlyphs(surfaces: readonly SampledField[], subject: Subject, ink: string): Glyphs {
  // Slower than this, the direction is rounding error.
  const still = 1e-7 * topSpeed(surfaces, subject);
  const markup = surfaces.map((surface) => {
    const { chart, lattice, values, solids } = surface;
    const columns = componentsAlong(subject, chart.axes).map((name) => values[name]);
    let node = -1;
    const tangents = lattice.map((a, b) => {
      node++;
      return chart.tangent(
        a,
        b,
        columns.map((column) => column[node]),
      );
    });
    const [alongA, alongB] = [0, 1].map((i) => Float64Array.from(tangents, (tangent) => tangent[i]));
    // A larger picture gets more lines before it gets wider gaps.
    const count = chart.axes.length === 3 ? 36 : 27;
    const spacing = Math.min(spacingOf(surface, count), Math.max(16, spacingOf(surface, 1.3 * count)));
    const direction = (a: number, b: number): Pixel | undefined => {
      if (!chart.contains(a, b, spacing / 4) || !solids.isOpen(a, b, -3.5) || solids.isBeside(a, b))
        return undefined;
      const [da, db] = [lattice.interpolate(alongA, a, b), lattice.interpolate(alongB, a, b)];
      const speed = Math.sqrt(da * da + db * db);
      return speed > still && speed < Infinity ? [da / speed, db / speed] : undefined;
    };
    const lines = traceStreamlines(direction, chart.width, chart.height, spacing).map((line) =>
      line.map(([a, b]) => chart.screen(a, b)),
    );
    const heads = lines.map((line, index) => {
      const count = Math.max(1, Math.round(line.length / 55));
      // Staggering by the golden ratio keeps the heads of parallel lines from lining up.
      const offset = 0.25 + 0.5 * ((index * 0.618) % 1);
      return Array.from({ length: count }, (_, k) => {
        const i = Math.floor(((k + offset) * line.length) / count);
        const [from, to] = [line[i - 1], line[i + 1] ?? line[i]];
        const seen = Math.hypot(to[0] - from[0], to[1] - from[1]) / (0.4 * spacing);
        return arrowHead({ from, to }, Math.min(7, 0.42 * spacing) * Math.min(1, 0.3 + seen));
      }).join("");
    });
    const paths = lines.map((line) => polyline(thin(line))).join("");
    return (
      stroke(paths, ink, 0.8, { class: "streamlines", "stroke-opacity": 0.8 }) + fill(heads.join(""), ink)
    );
  });
  const isProjected = subject.names.length > surfaces[0].chart.axes.length;
  return { markup, key: arrowKey(isProjected ? "in-plane streamlines" : "streamlines", INK, 0.8) };
}

export function arrowGlyphs(
  scene: Scene,
  surfaces: readonly SampledField[],
  subject: Subject,
  ink: string,
): Glyphs {
  const spacing = Math.max(17, spacingOf(surfaces[0], surfaces[0].chart.axes.length === 3 ? 26 : 20));
  const found = surfaces.map(({ chart, lattice, values, solids }) => {
    const columns = componentsAlong(subject, chart.axes).map((name) => values[name]);
    const [across, down] = [chart.width, chart.height].map((side) => Math.max(1, Math.round(side / spacing)));
    return Array.from(
      { length: across * down },
      (_, k): Pixel => [
        ((k % across) + 0.5) * (chart.width / across),
        (Math.floor(k / across) + 0.5) * (chart.height / down),
      ],
    )
      .filter(([a, b]) => chart.contains(a, b, -spacing / 2.5) && solids.isOpen(a, b, -3))
      .map(([a, b]) => {
        const components = columns.map((column) => lattice.interpolate(column, a, b));
        return { at: chart.screen(a, b), arrow: chart.arrow(components), speed: Math.hypot(...components) };
      });
  });
  const typical =
    quantile(
      found.flat().filter(({ speed }) => speed < Infinity),
      0.97,
      ({ speed }) => speed,
    ) || 1;
  const scale = (1.05 * spacing) / typical;
  const markup = found.map((arrows) =>
    drawArrows(
      arrows.map(
        ({ at: [x, y], arrow: [dx, dy] }): Arrow => ({
          from: [x - (scale * dx) / 2, y - (scale * dy) / 2],
          to: [x + (scale * dx) / 2, y + (scale * dy) / 2],
        }),
      ),
      ink,
      1,
    ),
  );
  const [, unit] = nice(0, 0.8 * typical, 2);
  return {
    markup,
    key: arrowKey(`length ${amountOf(scene, formatValue(unit), subject.names)}`, INK, 1, unit * scale),
  };
}
