/** One value for all inputs, one for each in order, or one for each of some, by name. */
export type PerInput = number | number[] | Record<string, number>;

/** A hyperparameter that is left out is learned from the data. */
export interface BaseKernelSpec {
  type: "squared-exponential" | "matern" | "rational-quadratic" | "periodic";
  /** The inputs that the kernel varies with; all, if left out. Lists of values follow this order. */
  inputs?: string[];
  lengthscale?: PerInput;
  variance?: number;
  /** Matérn only: a half-integer. */
  nu?: number;
  /** Rational quadratic only. */
  alpha?: number;
  /** Periodic only. */
  period?: PerInput;
}

export type KernelSpec =
  BaseKernelSpec | { type: "sum"; terms: KernelSpec[] } | { type: "product"; factors: KernelSpec[] };

export interface Boundary {
  /** Polynomial equations that together describe the wall. */
  where: string[];
  /** Linear conditions on it. */
  holds: string[];
  /** The order to which the conditions vanish; 1 if left out. */
  order?: number;
}

/**
 * A validated problem. Lone strings have become lists and expressions are unparsed text. Maps by name
 * have no prototype, so a name such as `constructor` can be looked up like any other.
 */
export interface Problem {
  version?: 1;
  inputs: string[];
  outputs: string[];
  parameters?: Record<string, string>;
  domain?: Record<string, [number, number]>;
  region?: string[];
  equations?: string[];
  boundaries?: Boundary[];
  mean?: Record<string, string>;
  modes?: "auto" | "none" | Record<string, string>[];
  derived?: Record<string, string>;
  /** A row for each output. */
  parametrization?: string[][];
  weights?: number[];
  restrict?: "controllable";
  collocation?: boolean | number | Record<string, number>[];
  kernel?: KernelSpec;
  /** One standard deviation for all, one for each output, or one for each of some outputs and derived quantities. */
  noise?: number | number[] | Record<string, number>;
  modeVariance?: number;
  background?: "auto" | "none";
  solver?: "auto" | "dense" | "low-rank" | "basis";
  precision?: number;
  budget?: { seconds?: number; terms?: number };
  seed?: number;
  /** Every input, and any outputs, derived quantities and their `NAME_sd`; null is "not observed". */
  observations?: Record<string, number | null>[];
  /** A header or 1-based column number by name; or, for a file with no header, its names in order. */
  columns?: Record<string, string | number> | string[];
}

type Expression = string | number;
type OneOrMany<T> = T | readonly T[];
type ByName<T> = Readonly<Record<string, T>>;

/** A kernel as it may be written: `type` defaults to the squared exponential. */
export interface KernelInput {
  type?: KernelSpec["type"];
  inputs?: OneOrMany<string>;
  lengthscale?: OneOrMany<number> | ByName<number>;
  variance?: number;
  nu?: number;
  alpha?: number;
  period?: OneOrMany<number> | ByName<number>;
  terms?: readonly KernelInput[];
  factors?: readonly KernelInput[];
}

/** A problem as it may be written. Every `Problem` is one. */
export interface ProblemInput
  extends Pick<
    Problem,
    "version" | "restrict" | "modeVariance" | "background" | "solver" | "precision" | "budget" | "seed"
  > {
  inputs: OneOrMany<string>;
  outputs: OneOrMany<string>;
  parameters?: ByName<Expression>;
  domain?: ByName<readonly number[]>;
  region?: OneOrMany<string>;
  equations?: OneOrMany<Expression>;
  boundaries?: OneOrMany<{ where: OneOrMany<Expression>; holds: OneOrMany<Expression>; order?: number }>;
  mean?: ByName<Expression>;
  modes?: "auto" | "none" | readonly ByName<Expression | undefined>[];
  derived?: ByName<Expression>;
  parametrization?: readonly OneOrMany<Expression>[];
  weights?: readonly number[];
  collocation?: boolean | number | readonly ByName<number>[];
  kernel?: KernelInput | BaseKernelSpec["type"];
  noise?: OneOrMany<number> | ByName<number>;
  observations?: readonly ByName<number | null | undefined>[];
  columns?: ByName<string | number> | readonly string[];
}
