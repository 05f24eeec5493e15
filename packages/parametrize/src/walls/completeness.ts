/** What is known of the solutions that a prior with wall functions reaches. */

import { boundsOf } from "@weylgp/geometry";
import type { Completeness, Law } from "../law.js";
import type { PlannedWall } from "./plan.js";
import { GAP, type Hypersurface } from "./points.js";
import type { WallStructure } from "./wall.js";

const unknown = (reason: string): Completeness => ({ status: "unknown", reason });

export function assess(
  law: Law,
  walls: readonly Hypersurface[],
  planned: readonly PlannedWall[],
  structure: WallStructure,
): Completeness {
  const restrictive = walls.find((_, k) => planned[k].isRestrictive);
  if (restrictive) {
    const reason = `The conditions on ${restrictive.label} cannot be solved for the potential, so it is made to vanish there. That is exact, but holds the field more firmly than they ask. Giving each straight stretch as a wall of its own may help.`;
    return { status: "incomplete", reason };
  }
  if (law.completeness.status !== "complete") return law.completeness;
  const unclear = walls.find((_, k) => planned[k].isRestrictive === undefined);
  if (unclear)
    return unknown(
      `The potential vanishes on ${unclear.label}, which may hold the field more firmly than the conditions ask.`,
    );
  const isRow = (wall: Hypersurface) =>
    wall.kind === "shape" &&
    wall.shape.kind === "curves" &&
    wall.axes.some((axis) => structure.periods[axis] !== undefined);
  const spans = (wall: Hypersurface) => {
    if (wall.kind === "equation") return true;
    const { lower, upper } = boundsOf([wall.shape]);
    return wall.axes.some(
      (axis, k) => upper[k] - lower[k] >= (structure.periods[axis] ?? Infinity) * (1 - GAP),
    );
  };
  if (structure.gauge.length > 0 && walls.some(isRow) && !walls.some(spans))
    return unknown(
      "A net flux through a periodic row of bodies, across the period's direction, is not among the modes.",
    );
  if (structure.modes.length < law.modes.length)
    return unknown(
      "A source or vortex in a hole of the region could not be adjusted to the walls, and is left out.",
    );
  return {
    status: "complete",
    degree: law.completeness.degree,
    reason:
      "The walls take no more from the field than their conditions ask, and modes carry what passes between and around them. Solutions that are singular at a corner are only approached.",
  };
}
