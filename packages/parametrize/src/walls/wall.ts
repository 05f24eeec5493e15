/**
 * Walls and their conditions as data. Conditions lie in the Weyl algebra of the inputs followed by the components of the
 * outward unit normal, which are formal symbols there.
 */
import type { Matrix, Polynomial, RationalFunction } from "@weylgp/algebra";
import type { Shape } from "@weylgp/geometry";
import type { Box, Smooth } from "@weylgp/smooth";
import type { Path } from "../path.js";
import type { Formula as Written } from "../print/formula.js";
import type { SmoothFormula } from "../smooth/formula.js";

/** Σ row[j](output j) + offset + smoothOffset = 0 on a wall. */
export interface WallCondition {
  /** The user's words, such as "u = 1 where y = sin(x)". */
  readonly label: string;
  readonly path: Path;
  readonly row: readonly Polynomial[];
  readonly offset: RationalFunction;
  /** The part that is not rational. */
  readonly smoothOffset?: SmoothFormula;
  /** With short forms written out. */
  readonly written: Written;
}

interface AnyWall {
  readonly label: string;
  readonly path: Path;
  /** The inputs that the wall depends on; for a shape, in the order of its coordinates. */
  readonly axes: readonly number[];
  /** Those along which the normal has a component. Time is one only for an initial condition. */
  readonly normalAxes: readonly number[];
  /** Vanishes on the wall, in the ring of the inputs. A shape has one if it is flat. */
  readonly polynomial?: Polynomial;
  readonly conditions: readonly WallCondition[];
}

/** A connected polyline, polygon or mesh. */
export interface ShapeWall extends AnyWall {
  readonly kind: "shape";
  readonly shape: Shape;
}

/** The zeros of `level`. */
export interface EquationWall extends AnyWall {
  readonly kind: "equation";
  readonly level: Smooth;
  readonly formula: SmoothFormula;
}

/** The common zeros of several polynomials, such as a point in the plane. It has no normal. */
export interface VarietyWall extends AnyWall {
  readonly kind: "variety";
  readonly generators: readonly Polynomial[];
}

export type Wall = ShapeWall | EquationWall | VarietyWall;

/**
 * The step ψ ↦ ψ − φ^level·(weights·residuals)/determinant, where the residuals are those of the wall's conditions.
 * It changes one coefficient of ψ's Taylor series across the wall.
 */
export interface Correction {
  readonly level: number;
  /** Functions of the point and the normal: a row for each column of the potential, a column for each condition. */
  readonly weights: Matrix;
  /** weights·conditions·potential, without the terms that vanish on the wall. */
  readonly operator: Matrix;
  /** Positive on the wall. */
  readonly determinant: Polynomial;
}

/** How the potential ψ is made to meet the conditions of one wall. */
export interface Enforcement {
  /** Component k of ψ starts as φ^orders[k] times a free function. */
  readonly orders: readonly number[];
  /** By rising level, the order in which they are applied. */
  readonly corrections: readonly Correction[];
}

/** A potential that meets the remaining conditions of one wall: `fixed`, plus `bySide` times the wall's side. */
export interface LocalPotential {
  readonly fixed: readonly Smooth[];
  /** The side is the sign of the wall's polynomial in the field. */
  readonly bySide: readonly Smooth[];
}

/** What a field leaves of a condition: Σ n^powers·factor. */
export type Residual = readonly { readonly powers: readonly number[]; readonly factor: Smooth }[];

/** A solution of the equations that is to be adjusted to the walls. */
export interface Seed {
  readonly field: readonly Smooth[];
  /** For each wall, and each of its conditions. */
  readonly residuals: readonly (readonly Residual[])[];
  readonly potentials: readonly LocalPotential[];
}

export interface WallPlan {
  /** For conditions whose right-hand sides are 0. It lets ψ vanish wherever that loses nothing. */
  readonly homogeneous: Enforcement;
  /** For any right-hand sides. It corrects wherever it can. */
  readonly inhomogeneous: Enforcement;
  /** Potentials that meet the homogeneous conditions without vanishing, such as a constant stream function. */
  readonly nullPotentials: readonly (readonly Polynomial[])[];
}

/** The walls of a law that builds them in by wall functions: f = mean + potential·ψ. */
export interface WallStructure {
  /** One for each of the law's walls. */
  readonly plans: readonly WallPlan[];
  /** The null potentials whose field is zero. */
  readonly gauge: readonly (readonly Polynomial[])[];
  readonly mean: Seed;
  readonly modes: readonly Seed[];
  /**
   * Matrices C, a row for each output and a column for each axis of the shapes, such that C·r/|r|ᵈ solves the equations
   * and has no potential: a source or a vortex. Spread over a shape, it is a net flux or a circulation.
   */
  readonly poles: readonly (readonly (readonly number[])[])[];
  /** For each input, its period or undefined. */
  readonly periods: readonly (number | undefined)[];
  /** Roughly where the walls lie. */
  readonly box: Box;
  /** How many identities the certificate verified. */
  readonly identities: number;
}
