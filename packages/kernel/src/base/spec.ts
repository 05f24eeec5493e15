/** One value for all inputs, one for each in order, or one for each of some, by name. */
export type PerInput = number | readonly number[] | Readonly<Record<string, number | undefined>>;

export interface FactorSpec {
  readonly type: "squared-exponential" | "matern" | "rational-quadratic" | "periodic";
  /** The inputs that the kernel varies with; all, if left out. Lists of values follow this order. */
  readonly inputs?: readonly string[];
  readonly lengthscale?: PerInput;
  readonly variance?: number;
  /** Matérn only: a half-integer, 2.5 if left out. */
  readonly nu?: number;
  /** Rational quadratic only. */
  readonly alpha?: number;
  /** Periodic only. */
  readonly period?: PerInput;
}

/** A kernel as a problem file gives it. Values that are left out become free parameters. */
export type KernelSpec =
  | FactorSpec
  | { readonly type: "sum"; readonly terms: readonly KernelSpec[] }
  | { readonly type: "product"; readonly factors: readonly KernelSpec[] };

/** A kernel with every value filled in. Lists follow `inputs`. */
export type FilledSpec =
  | {
      type: FactorSpec["type"];
      inputs: string[];
      variance: number;
      lengthscale: number[];
      nu?: number;
      alpha?: number;
      period?: number[];
    }
  | { type: "sum"; terms: FilledSpec[] }
  | { type: "product"; factors: FilledSpec[] };
