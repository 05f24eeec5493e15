// What the readings settle about the walls before anything is learned. A saved model stores it.
import type { Sides } from "@weylgp/geometry";
import type { Box } from "@weylgp/gp";
import type { Law } from "@weylgp/parametrize";
import type { Hypersurface } from "@weylgp/parametrize/internal";
import * as z from "zod/mini";

export interface Placement {
  /** The field's side of the shapes. */
  readonly sides: Sides;
  /** For each wall, the sign that its equation has in most of the field; 1 for a wall without one. */
  readonly signs: readonly number[];
  /** Where equations are searched for corners. */
  readonly box: Box;
  /** The extent of the field in space. */
  readonly size: number;
  /** The distance from the walls that the readings resolve. */
  readonly depth: number;
  /** Curves through the tubes of the meshes, as x, y, z, x, y, z, … */
  readonly threads: readonly (readonly number[])[];
}

export function placementShape() {
  const [numbers, positive] = [z.array(z.number()), z.number().check(z.gt(0))];
  return z.object({
    sides: z.object({
      cells: z.array(numbers),
      open: z.array(z.object({ facing: z.number(), thin: z.boolean() })),
    }),
    signs: z.array(z.literal([-1, 1])),
    box: z.object({ lower: numbers, upper: numbers }),
    size: positive,
    depth: positive,
    threads: z.array(numbers),
  });
}

export function surfacesOf({ walls = [] }: Law): Hypersurface[] {
  return walls.flatMap((wall) => (wall.kind === "variety" ? [] : wall));
}
