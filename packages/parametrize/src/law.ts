import type { Matrix, Polynomial, RationalFunction, RationalOperator, Ring } from "@weylgp/algebra";
import type { Rational } from "@weylgp/rational";
import type { Path } from "./path.js";
import type { SmoothFormula } from "./smooth/formula.js";
import type { Solutions } from "./solutions/solutions.js";
import type { Wall, WallStructure } from "./walls/wall.js";

type Text = string | number;
type OneOrMany<T> = T | readonly T[];

/** The symbolic part of a problem file. Other keys are ignored. */
export interface LawProblem {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly parameters?: Readonly<Record<string, Text | undefined>>;
  readonly domain?: Readonly<Record<string, readonly number[] | undefined>>;
  readonly region?: OneOrMany<string>;
  readonly vectors?: Readonly<Record<string, readonly string[] | readonly (readonly string[])[]>>;
  readonly equations?: OneOrMany<string>;
  readonly boundaries?: readonly {
    /** Equations, or a polygon, polyline or mesh with its vertices. */
    readonly where: OneOrMany<string> | object;
    readonly holds: OneOrMany<string>;
    readonly order?: number;
  }[];
  /** Inputs whose `domain` is one period, or the period of each. */
  readonly periodic?: OneOrMany<string> | Readonly<Record<string, Text | undefined>>;
  readonly mean?: Readonly<Record<string, Text | undefined>>;
  readonly modes?: "auto" | "none" | readonly Readonly<Record<string, Text | undefined>>[];
  readonly derived?: Readonly<Record<string, Text | undefined>>;
  readonly parametrization?: readonly (readonly Text[])[];
  readonly weights?: readonly Text[];
  readonly restrict?: "controllable";
  readonly collocation?: unknown;
  /** @internal Chooses generators and modes in the walls' own unit of length, not in the nearest power of ten. */
  readonly unitFree?: boolean;
  readonly kernel?: unknown;
  readonly averages?: Readonly<Record<string, { readonly of: string; readonly along?: "segment" }>>;
  readonly budget?: { readonly seconds?: number; readonly terms?: number };
}

export type { Path };

/** One function for each output. */
export type Field = readonly RationalFunction[];

/** `Σ row[j](output j) + offset`. */
export interface LinearForm {
  readonly row: readonly RationalOperator[];
  readonly offset: RationalFunction;
  /** A further term without outputs, which is not rational. */
  readonly smooth?: SmoothFormula;
  /** Further terms factor·Σ row[j](output j) whose factors are not rational. Only derived quantities have them. */
  readonly scaled?: readonly { readonly factor: SmoothFormula; readonly row: readonly RationalOperator[] }[];
}

/** An equation or boundary condition: the form vanishes wherever all of `wall` does. Its row has no denominators. */
export interface Constraint extends LinearForm {
  /** The user's words, such as "u = 1 where x*(x - 1) = 0". */
  readonly label: string;
  readonly path: Path;
  /** Empty for an equation. */
  readonly wall: readonly Polynomial[];
  /** The form lies in this power of the wall's ideal. */
  readonly order: number;
}

/** The mean value of Σ T^tangentPowers · form, where T is a segment's unit tangent. Over a box all powers are 0. */
export interface Average {
  readonly name: string;
  readonly over: "segment" | "box";
  readonly terms: readonly { readonly tangentPowers: readonly number[]; readonly form: LinearForm }[];
}

/** A solution of the homogeneous problem that the parametrization does not reach. */
export interface Mode {
  readonly field: Field;
  /** A given mode that is not rational. `field` is then zero. */
  readonly smooth?: readonly SmoothFormula[];
  /** Modes of one group must share one variance, or the prior would depend on the names of inputs and outputs. */
  readonly group: number;
  /** The relative variance of this mode's coefficient within its group. */
  readonly weight: Rational;
  /** A "singular" mode has a pole inside a hole of the region, as the field around a wire has. */
  readonly origin: "polynomial" | "glued" | "singular" | "given";
}

export interface Completeness {
  /** "complete" holds for the polynomial solutions up to `degree`, or for all smooth ones if there is no degree. */
  readonly status: "complete" | "incomplete" | "unknown";
  readonly degree?: number;
  readonly reason: string;
}

/** A combination of the outputs that obeys equations of its own, so that no parametrization reaches it. */
export interface AutonomousQuantity {
  readonly row: readonly Polynomial[];
  readonly annihilators: readonly Polynomial[];
}

/** An ellipse, an ellipsoid or a cylinder over one. */
export interface RoundWall {
  readonly wall: Polynomial;
  /** 0 at the centre and 1 on the wall: for a circle, the squared distance in radii. */
  readonly level: Polynomial;
  /** For each input that the wall involves. */
  readonly centre: readonly (Rational | undefined)[];
}

/**
 * A certified prior f = mean + P·g + Σ wᵢ·modeᵢ. Inputs and outputs are sorted by name, so that the order in
 * which a problem lists them changes nothing, not even a rounding error.
 */
export interface Law {
  /** The Weyl algebra in the sorted inputs. */
  readonly ring: Ring;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The names in the problem's own order. */
  readonly listed: { readonly inputs: readonly string[]; readonly outputs: readonly string[] };
  readonly controllable: boolean;
  readonly autonomous: readonly AutonomousQuantity[];
  /** P: a row for each output, a column for each latent process. */
  readonly parametrization: Matrix;
  /** The kernel of each column is multiplied by its weight. */
  readonly weights: readonly Rational[];
  /** Undefined only where `refusal` is set. */
  readonly mean: Field | undefined;
  /** Is added to `mean`. */
  readonly smoothMean?: readonly SmoothFormula[];
  readonly modes: readonly Mode[];
  readonly completeness: Completeness;
  /** An orthogonal basis of the constant solutions of the homogeneous problem. */
  readonly constants: readonly (readonly Rational[])[];
  /** The denominator of the glued modes. Dividing g by a power of it keeps every constraint. */
  readonly envelope: Polynomial | undefined;
  /** What holds exactly, with short forms written out. */
  readonly constraints: readonly Constraint[];
  /** Equations that are not built in: they hold only at points where their forms are observed to be zero. */
  readonly collocated: readonly Constraint[];
  /** With collocation, the numbers of the equations that are built in all the same. */
  readonly exactEquations?: readonly number[];
  readonly derived: readonly (LinearForm & { readonly name: string })[];
  readonly averages?: readonly Average[];
  /** @internal Every wall with its conditions. */
  readonly walls?: readonly Wall[];
  /**
   * @internal Present if the walls are built in by wall functions. The parametrization, mean, modes and constraints are
   * then those of the equations alone, and this adjusts them to the walls.
   */
  readonly structure?: WallStructure;
  /** Those of the walls and their factors that are round. */
  readonly roundWalls: readonly RoundWall[];
  /** Polynomials that are at least 0 in the field's region. */
  readonly region: readonly Polynomial[];
  /** Other functions that are at least 0 there. */
  readonly smoothRegion?: readonly SmoothFormula[];
  /** Something in the problem or its solution is not defined where one of these vanishes. */
  readonly singularities: readonly Polynomial[];
  /** Things that the user should know, as sentences. */
  readonly notes: readonly string[];
  /** Why this law cannot be used for regression. Throw it from there. */
  readonly refusal: Error | undefined;
  /** @internal Set where the prior is made of exponential solutions. P is then only the controllable part. */
  readonly solutions?: Solutions<Constraint>;
}
