import { median } from "d3-array";
import { lumaOf } from "../drawing/colormaps.js";
import { type ColorScale, colorOf, colorScale } from "../drawing/colors.js";
import { type Key, noteKey, SOLID_KEY, WALL_KEY } from "../drawing/figure.js";
import { clipped, fill, INK, polyline, stroke } from "../drawing/svg.js";
import type { Interval } from "../field/field.js";
import type { Mark } from "../scene/panel.js";
import type { Scene, Subject } from "../scene/scene.js";
import { FADED_KEY } from "./extrapolation.js";
import { arrowGlyphs, streamlineGlyphs, topSpeed } from "./glyphs.js";
import { arrowScaleOf, drawMarks, marksKeys, placeMarks } from "./marks.js";
import { drawShade, meaningOf, type SampledField, shadeOf } from "./surface.js";

export interface Painting {
  readonly markup: string;
  readonly scale: ColorScale;
  readonly isColored: boolean;
  readonly marks: readonly Mark[];
  readonly arrowScale?: number;
  readonly keys: readonly Key[];
}

/**
 * Paints surfaces from back to front on one colour scale: colour, then `relief`, glyphs, solids, walls and
 * observations.
 */
export function paintSurfaces(
  scene: Scene,
  surfaces: readonly SampledField[],
  { subject, sd, range, relief }: { subject: Subject; sd: boolean; range?: Interval; relief: string },
): Painting {
  const { glyphs: style = "streamlines", color, colormap, samples } = scene.options;
  const shades = surfaces.map((surface) => shadeOf(scene, surface, subject, sd));
  const [visible, trusted] = [
    shades.flatMap((shade) => shade.visible),
    shades.flatMap((shade) => shade.trusted),
  ];
  const fitted = colorScale(trusted.length > 0 ? trusted : visible, meaningOf(subject, sd), range, colormap);
  const scale =
    trusted.length < visible.length
      ? { ...fitted, exceeds: colorScale(visible, "signed", fitted.range).exceeds }
      : fitted;
  // The colours that the picture chooses by itself are all light enough for dark lines.
  const isDark =
    colormap !== undefined && color !== "none" && lumaOf(colorOf(scale, median(visible) ?? 0)) < 0.5;
  const ink = isDark ? "#fff" : INK;
  // Without colour a scalar would show nothing at all.
  const isColored = color !== "none" || !subject.along;
  const glyphs =
    subject.along && style !== "none"
      ? style === "arrows"
        ? arrowGlyphs(scene, surfaces, subject, ink)
        : streamlineGlyphs(surfaces, subject, ink)
      : undefined;
  const arrowScale =
    subject.along && arrowScaleOf(scene, subject, surfaces[0].chart, topSpeed(surfaces, subject));
  const marks = surfaces.map(({ chart }) => placeMarks(scene, subject, chart, arrowScale));
  const valueScale = sd ? undefined : scale;

  const markup = surfaces.map(({ chart, solids, extrapolation }, i) => {
    const outline = polyline(chart.outline(), true);
    const colors = isColored ? drawShade(chart, shades[i], scale) : fill(outline, "#fff");
    const observations = drawMarks(scene, subject, marks[i], valueScale);
    return [
      clipped(outline, colors, relief, glyphs?.markup[i] ?? "", sd ? "" : extrapolation.veil, solids.cover),
      stroke(outline, INK, 0.8),
      solids.walls && clipped(polyline(chart.outline(1.4), true), solids.walls),
      // Where a survey ends at the frame, its arrows would run over the axes and the colour bar.
      marks[i].length > 12 ? clipped(polyline(chart.outline(8), true), observations) : observations,
    ].join("");
  });
  const keys = [
    ...(samples ? [noteKey("one random sample")] : []),
    ...(glyphs ? [glyphs.key] : []),
    ...marksKeys(scene, subject, marks.flat(), valueScale, arrowScale),
    ...(!sd && surfaces.some(({ extrapolation }) => extrapolation.veil) ? [FADED_KEY] : []),
    ...(surfaces.some(({ solids }) => solids.walls) ? [WALL_KEY] : []),
    ...(surfaces.some(({ solids }) => solids.cover) ? [SOLID_KEY] : []),
  ];
  return { markup: markup.join(""), scale, isColored, marks: marks.flat(), arrowScale, keys };
}
