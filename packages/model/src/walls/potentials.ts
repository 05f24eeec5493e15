// Carries out a law's plans with real wall functions. Whatever starts as a local potential on each wall, up to the power of
// φ that the plan names, meets all conditions once it is corrected. No choice of lengths changes that.
import type { Law } from "@weylgp/parametrize";
import {
  atNormal,
  type Correction,
  type Enforcement,
  operatorAtNormal,
  powerProduct,
  type Residual,
  type WallStructure,
} from "@weylgp/parametrize/internal";
import {
  constant,
  difference,
  type Operand,
  power,
  product,
  quotient,
  type Smooth,
  sum,
} from "@weylgp/smooth";
import { applyOperator, isZero, memoize } from "@weylgp/smooth/internal";
import { type Affine, add, differentiate, known, knownPart, times } from "./affine.js";
import { slopeOf, type WallFunctions, wallFunctionsOf } from "./functions.js";
import type { Placement } from "./placement.js";

export interface Lengths {
  /** How far a wall holds back the potential, and how far a correction reaches. */
  readonly reach: Operand;
  /** The thickness within which the field itself goes to its value on the wall, as under no-slip. */
  readonly layer: Operand;
}

export interface Profile {
  /** The walls with a right-hand side, which follow their inhomogeneous plans. There are none if left out. */
  readonly driven?: readonly number[];
  readonly reach: Operand;
  /** Makes the handover from one wall to the next steeper. */
  readonly steepness?: number;
  /** A wall that counts more in the handover. */
  readonly favoured?: { readonly wall: number; readonly by: number };
}

/** Of a determinant's usual size, at the reach of a correction. More would cut the correction short. */
const FLOOR = 0.05;

const square = (f: Operand) => product(f, f);
const raised = (f: Smooth, exponent: number) => powerProduct([f], [exponent]);

function normalized(weights: readonly Smooth[]): Smooth[] {
  const inverse = power(sum(...weights), -1);
  return weights.map((weight) => (weights.length > 1 ? product(weight, inverse) : constant(1)));
}

/** Whether some potential vanishes to second order or more, so that the field itself is held on the wall. */
export function hasLayer({ structure }: Law): boolean {
  return structure?.plans.some(({ homogeneous }) => homogeneous.orders.some((order) => order > 1)) ?? false;
}

export class Potentials {
  readonly functions: WallFunctions;
  readonly structure: WallStructure;
  /** The numbers of the potential's components. */
  readonly components: readonly number[];
  /** The outward normal of some walls, continued so that it stays bounded far from them. */
  readonly #normalOf: (walls: readonly number[]) => Smooth[];

  constructor(
    readonly law: Law,
    readonly placement: Placement,
  ) {
    if (!law.structure) throw new RangeError("Expected a law whose walls are built in by wall functions.");
    this.structure = law.structure;
    this.functions = wallFunctionsOf(law, placement);
    this.components = [...law.weights.keys()];
    this.#normalOf = memoize((walls) => {
      const { phi } = this.functions.of(walls);
      const scale = product(-1, power(sum(1, square(product(1 / placement.size, phi))), -0.5));
      return law.inputs.map((_, axis) => product(scale, slopeOf(phi, axis, law.inputs.length)));
    });
  }

  #enforcements(driven: Profile["driven"] = []): Enforcement[] {
    return this.structure.plans.map((plan, wall) =>
      driven.includes(wall) ? plan.inhomogeneous : plan.homogeneous,
    );
  }

  /** The walls on which a component vanishes to at least the first order, the second, and so on. */
  levelsOf(component: number): number[][] {
    const orders = this.#enforcements().map((own) => own.orders[component]);
    return Array.from({ length: Math.max(0, ...orders) }, (_, level) =>
      [...orders.keys()].filter((wall) => orders[wall] > level),
    );
  }

  /** How often a component is differentiated before it shows in the field. */
  depthOf(component: number): number {
    const entries = this.law.parametrization.column(component).filter((entry) => !entry.isZero);
    return Math.min(...entries.map(({ order }) => order));
  }

  /** Factors that rise from 0 to 1, one for each order of vanishing. Those beyond the component's depth form the layer. */
  risesOf(component: number, { reach, layer }: Lengths): { rise: Smooth; isLayer: boolean }[] {
    return this.levelsOf(component).map((walls, level) => {
      const { phi } = this.functions.of(walls);
      const isLayer = level >= Math.max(1, this.depthOf(component));
      return { rise: quotient(phi, sum(phi, isLayer ? layer : reach)), isLayer };
    });
  }

  /**
   * The potential that agrees with `local[i]` on wall i, to the order of the plan. Within `layer` of the walls the handover
   * is flat, and beyond it as even as under slip. With no layer it is the cubic of viscous flow in a channel.
   */
  glue(
    local: readonly (readonly Smooth[])[],
    { steepness = 0, favoured }: Pick<Profile, "steepness" | "favoured">,
    layer?: Operand,
  ): Smooth[] {
    return this.components.map((component) => {
      const [walls, ...higher] = this.levelsOf(component);
      if (!walls || walls.every((wall) => isZero(local[wall][component]))) return constant(0);
      const { phi, shares } = this.functions.of(walls);
      const shareOf = (wall: number) => shares.get(wall) ?? constant(0);
      const weights = walls.map((wall) => {
        const factors = higher.map((held) => {
          const loose = sum(...walls.filter((other) => other === wall || !held.includes(other)).map(shareOf));
          return layer === undefined
            ? product(loose, difference(3, product(2, loose)))
            : sum(phi, product(layer, loose));
        });
        return product(
          wall === favoured?.wall ? favoured.by : 1,
          raised(shareOf(wall), 1 + steepness),
          ...factors,
        );
      });
      return sum(...normalized(weights).map((weight, k) => product(weight, local[walls[k]][component])));
    });
  }

  /** One component of weights·residuals/determinant, for one wall. */
  #excess(
    correction: Correction,
    component: number,
    wall: number,
    potential: readonly Affine[],
    residuals: readonly Residual[],
    reach: Operand,
  ): Affine {
    const { ring } = this.law;
    const [normal, { box }] = [this.#normalOf([wall]), this.placement];
    const ofPotential = correction.operator.entries[component].flatMap((entry, other) =>
      operatorAtNormal(entry, normal, ring, box).map(({ orders, coefficient }) =>
        times(coefficient, differentiate(potential[other], orders)),
      ),
    );
    const ofField = residuals.flatMap((terms, condition) =>
      terms.map(({ powers, factor }) =>
        known(
          product(
            atNormal(correction.weights.entries[component][condition], normal, ring, box),
            powerProduct(normal, powers),
            factor,
          ),
        ),
      ),
    );
    const excess = add([...ofPotential, ...ofField]);
    if (correction.determinant.degree === 0) return excess;
    // Off the wall the determinant may vanish. Its size for the normals along the axes is a floor in its own units.
    const units = normal.map((_, axis) => normal.map((_, other) => constant(Number(axis === other))));
    const usual = sum(...units.map((unit) => atNormal(correction.determinant, unit, ring, box)));
    const floor = product(FLOOR, usual, square(quotient(this.functions.of([wall]).phi, reach)));
    return times(power(sum(atNormal(correction.determinant, normal, ring, box), floor), -1), excess);
  }

  /** Applies the corrections of all walls, level by level. `residuals` are what a field beside B·ψ leaves on each wall. */
  correct(
    start: readonly Affine[],
    { driven, reach, steepness = 0, favoured }: Profile,
    residuals: readonly (readonly Residual[])[] = [],
  ): readonly Affine[] {
    const enforcements = this.#enforcements(driven);
    const levels = [
      ...new Set(enforcements.flatMap(({ corrections }) => corrections.map(({ level }) => level))),
    ];
    const touches = ({ operator, weights }: Correction, component: number) =>
      [...operator.column(component), ...weights.entries[component]].some((entry) => !entry.isZero);
    return levels
      .sort((a, b) => a - b)
      .reduce(
        (potential, level) =>
          potential.map((own, component) => {
            // A correction must vanish on the walls that are already settled. The others make up for it later.
            const walls = enforcements.flatMap(({ orders, corrections }, wall) =>
              orders[component] > 0 ||
              corrections.some((step) => step.level <= level && touches(step, component))
                ? wall
                : [],
            );
            if (walls.length === 0) return own;
            const { phi, shares } = this.functions.of(walls);
            const flatness =
              steepness + Math.max(1, ...walls.map((wall) => enforcements[wall].orders[component] - level));
            const weights = normalized(
              walls.map((wall) =>
                product(
                  wall === favoured?.wall ? favoured.by : 1,
                  raised(shares.get(wall) ?? constant(0), flatness),
                ),
              ),
            );
            const decay = power(sum(1, square(quotient(phi, reach))), -1);
            const height = product(-1, raised(product(phi, decay), level));
            const changes = walls.flatMap((wall, k) =>
              enforcements[wall].corrections
                .filter((step) => step.level === level)
                .map((step) =>
                  times(
                    weights[k],
                    this.#excess(step, component, wall, potential, residuals[wall] ?? [], reach),
                  ),
                ),
            );
            return add([own, times(height, add(changes))]);
          }),
        start,
      );
  }

  /** B·ψ, for a known ψ once it is corrected. */
  fieldOf(
    start: readonly Smooth[],
    profile: Profile,
    residuals?: readonly (readonly Residual[])[],
  ): Smooth[] {
    const potential = this.correct(start.map(known), profile, residuals).map(knownPart);
    return this.law.parametrization.entries.map((row) =>
      sum(...row.map((entry, k) => applyOperator(entry, potential[k], this.placement.box))),
    );
  }
}
