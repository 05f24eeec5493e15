/** Builds walls of any shape into the law of the equations alone. */
import { boundsOf, regionOf } from "@weylgp/geometry";
import { nullspace, toNumber } from "@weylgp/rational";
import { type Box, fromRational, jetOf } from "@weylgp/smooth";
import { coefficientsOf, isZero } from "@weylgp/smooth/internal";
import type { Stage } from "../budget.js";
import { ProblemError } from "../errors.js";
import type { Law } from "../law.js";
import { TermIndex } from "../linear/term-index.js";
import type { System } from "../read/system.js";
import { centreOf, Frame, logRadius } from "../search/frame.js";
import { wholeField } from "../smooth/fields.js";
import type { SmoothFormula } from "../smooth/formula.js";
import { toSmooth } from "../smooth/numeric.js";
import { assess } from "./completeness.js";
import { findMeetings, joinAtCorners } from "./corners.js";
import { orderOf } from "./elimination.js";
import { combined, monomialColumns } from "./local-potentials.js";
import { repeats } from "./periods.js";
import { planWall } from "./plan.js";
import { GAP, type Hypersurface, pointsOf, sizeOf } from "./points.js";
import { findPoles } from "./poles.js";
import { seedOf } from "./seeds.js";
import type { Seed, Wall, WallStructure } from "./wall.js";

/** Without a domain, equations are searched this many times their size from their centre. */
const REACH = 3;
/** So many of a wall's elements are tried for lying on another wall. */
const OVERLAP_PROBES = 200;

/** The domain, and along other inputs the range of the walls. */
function boxOf({ ring, domain }: System, walls: readonly Hypersurface[]): Box {
  const polynomials = walls.flatMap((wall) => (wall.kind === "equation" && wall.polynomial) || []);
  const centre = centreOf(ring, polynomials);
  const size = logRadius(polynomials.map((p) => new Frame(centre).enter(p)));
  const reach = REACH * (Number.isFinite(size) ? 10 ** size : 1);
  const ranges = ring.variables.map((_, axis) => {
    const ends = walls.flatMap((wall) => {
      if (!wall.axes.includes(axis)) return [];
      if (wall.kind === "equation") return [-reach, reach].map((end) => end + toNumber(centre[axis]));
      return Object.values(boundsOf([wall.shape])).map((corner) => corner[wall.axes.indexOf(axis)]);
    });
    return domain[axis]?.map(toNumber) ?? (ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 1]);
  });
  return { lower: ranges.map(([low]) => low), upper: ranges.map(([, high]) => high) };
}

function surfacesOf(walls: readonly Wall[]): Hypersurface[] {
  const shapes = walls.filter(({ kind }) => kind === "shape");
  return walls.map((wall) => {
    if (wall.kind === "variety") {
      const message = `A condition where ${wall.label} cannot be made exact together with shapes, smooth equations, smooth values or periods. Give it as readings without noise.`;
      throw new ProblemError("not-exact", message, wall.path);
    }
    if (wall.kind === "equation" || String(wall.axes) === String(shapes[0].axes)) return wall;
    const message =
      "All polygons, polylines and meshes of a problem must lie in the same inputs, in the same order.";
    throw new ProblemError("not-exact", message, wall.path);
  });
}

/** Walls share their influence where they overlap, so that the conditions of neither would hold there. */
function checkApart(walls: readonly Hypersurface[], box: Box): void {
  const tests = walls.map((wall) => {
    if (wall.kind === "shape") {
      const [region, gap] = [regionOf([wall.shape]), GAP * sizeOf(wall)];
      return (point: readonly number[], own: number) =>
        region.contact(
          wall.axes.map((axis) => point[axis]),
          Math.min(gap, own),
        ) !== undefined;
    }
    const jet = jetOf(wall.level, box.lower.length, 1);
    return (point: readonly number[], gap: number) => {
      const [value, ...slope] = jet(point);
      return Math.abs(value) <= gap * Math.hypot(...slope);
    };
  });
  for (const wall of walls.length > 1 ? walls : []) {
    if (wall.kind !== "shape") continue;
    const [points, gap] = [pointsOf(wall, box), (GAP * sizeOf(wall)) / 1000];
    const probes = points.filter((_, k) => k % Math.ceil(points.length / OVERLAP_PROBES) === 0);
    const nudged = ({ point, normal }: (typeof points)[number]) => {
      const [a, b] = wall.axes;
      return point.with(a, point[a] + 1e6 * gap * normal[b]).with(b, point[b] - 1e6 * gap * normal[a]);
    };
    // Walls that only cross share the middle of an element by chance, but not also a point beside it.
    const other = walls.find(
      (other, k) =>
        other !== wall && probes.some((at) => tests[k](at.point, gap) && tests[k](nudged(at), gap)),
    );
    if (other) {
      const message = `A part of ${wall.label} lies on ${other.label}. Cut them so that each stretch of wall is given once, with all its conditions.`;
      throw new ProblemError("overlapping-walls", message, wall.path);
    }
  }
}

/** Curves are repeated along one periodic input. */
function checkTiling(walls: readonly Hypersurface[], periods: System["periods"]): void {
  for (const wall of walls.filter((own) => own.kind === "shape")) {
    const along = [...wall.axes.keys()].filter((k) => periods[wall.axes[k]] !== undefined);
    if (along.length === 0) continue;
    if (wall.shape.kind === "mesh" || along.length > 1) {
      const message =
        'A polygon or polyline can be repeated along one input only, and a mesh along none. Leave the others out of "periodic".';
      throw new ProblemError("not-exact", message, wall.path);
    }
    const [{ lower, upper }, [k]] = [boundsOf([wall.shape]), along];
    const period = periods[wall.axes[k]] ?? 0;
    if (upper[k] - lower[k] > period * (1 + GAP))
      throw new ProblemError(
        "not-exact",
        `This wall is longer than the period ${period}. Give one period of it, which is then repeated.`,
        wall.path,
      );
  }
}

function checkPeriodic(
  { parametrization, inputs }: Law,
  walls: readonly Hypersurface[],
  { periods, mean, modes, box }: WallStructure,
): void {
  const coefficients = parametrization.entries.flat().flatMap(coefficientsOf);
  for (const [axis, period] of periods.entries()) {
    if (period === undefined) continue;
    const ofSeed = ({ field, residuals, potentials }: Seed) => [
      ...field,
      ...residuals.flat(2).map(({ factor }) => factor),
      ...potentials.flatMap(({ fixed, bySide }) => [...fixed, ...bySide]),
    ];
    const fails = (functions: readonly ReturnType<typeof toSmooth>[]) =>
      !functions.every((f) => repeats(f, axis, period, box));
    const varies = ({ conditions }: Hypersurface) =>
      conditions.some(({ row }) =>
        row.some(({ terms }) => terms.some(({ exponents }) => exponents[axis] > 0)),
      );
    const wall = walls.find((own) => varies(own) || (own.kind === "equation" && fails([own.level])));
    const subject = wall
      ? `the wall or a condition on ${wall.label}`
      : fails(coefficients.map(({ coefficient }) => fromRational(coefficient, box)))
        ? "a coefficient of the equations"
        : fails([mean, ...modes].flatMap(ofSeed)) && "a boundary value, the mean or a mode";
    if (subject) {
      const message = `The field cannot be made exactly periodic along ${inputs[axis]}: ${subject} does not repeat after ${period}. Correct the period, or leave out "periodic".`;
      throw new ProblemError("not-exact", message, wall?.path ?? ["periodic"]);
    }
  }
}

/** Whether a point obeys the region's inequalities, up to the accuracy with which points on walls are found. */
export function regionTest(
  { region, smoothRegion = [], inputs }: Pick<Law, "region" | "smoothRegion" | "inputs">,
  box: Box,
): (point: readonly number[]) => boolean {
  const gap = GAP * Math.hypot(...box.lower.map((low, axis) => box.upper[axis] - low));
  const jets = [
    ...region.map((bound) => fromRational(bound, box)),
    ...smoothRegion.map((bound) => toSmooth(bound, box)),
  ].map((bound) => jetOf(bound, inputs.length, 1));
  return (point) =>
    jets.map((jet) => jet(point)).every(([value, ...slope]) => value >= -gap * Math.hypot(...slope));
}

/** @throws ProblemError for conditions that cannot be made exact. */
export function withWalls(law: Law, system: System, stage: Stage): Law {
  const { ring, parametrization: potential } = law;
  if (law.refusal || !law.mean) return law;
  const walls = surfacesOf(system.walls);
  const box = boxOf(system, walls);
  checkApart(walls, box);
  checkTiling(walls, system.periods);
  const monomials = monomialColumns(ring, potential.columns, orderOf(potential) - 1, box);
  const gauge = nullspace(
    new TermIndex().equations(monomials.map((column) => potential.apply(column))),
    monomials.length,
  ).map((weights) => combined(ring, monomials, weights, potential.columns));
  const planned = walls.map((wall) => planWall(wall, { ring, potential, gauge, box, stage }));
  const problems = planned.map(({ uncorrected }) => uncorrected);
  const seed = (field: readonly SmoothFormula[], kind: "mean" | "mode"): Seed => ({
    field: field.map((part) => toSmooth(part, box)),
    ...seedOf(problems, field, kind),
  });
  const modes = law.modes.flatMap(({ field, smooth, origin }) => {
    try {
      return seed(wholeField(field, smooth), "mode");
    } catch (error) {
      if (origin === "given" || !(error instanceof ProblemError)) throw error;
      return [];
    }
  });
  const shape = walls.find(({ kind }) => kind === "shape");
  const rows = system.equations.map(({ row }) => row.map(({ numerator }) => numerator));
  const poles = shape?.axes.every((axis) => system.periods[axis] === undefined)
    ? findPoles(rows, potential, shape.axes)
    : [];
  const structure: WallStructure = {
    plans: planned.map(({ plan }) => plan),
    gauge,
    mean: seed(wholeField(law.mean, law.smoothMean), "mean"),
    modes,
    poles: poles.map((pole) => pole.map((row) => row.map(toNumber))),
    periods: system.periods,
    box,
    identities: planned.reduce((sum, { identities }) => sum + identities, 0),
  };
  checkPeriodic(law, walls, structure);
  const { potentials } = structure.mean;
  // Where a value depends on which side the field is, the corners wait for the readings.
  if (
    potentials.some(({ fixed }) => !fixed.every(isZero)) &&
    potentials.every(({ bySide }) => bySide.every(isZero))
  ) {
    const meetings = findMeetings(walls, box, regionTest(law, box));
    joinAtCorners(
      { walls, potential, structure, meetings },
      potentials.map(({ fixed }) => fixed),
    );
  }
  return { ...law, structure, constants: [], completeness: assess(law, walls, planned, structure) };
}
