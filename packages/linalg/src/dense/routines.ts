import type { View } from "./view.js";

/** C ← alpha·A·B + beta·C. Where beta is 0, C is not read. */
export interface Product {
  readonly c: View;
  readonly a: View;
  readonly b: View;
  readonly alpha: number;
  readonly beta: number;
  /** Touch only the entries of C on and below its diagonal. */
  readonly lower: boolean;
}

/** What an implementation provides. Shapes are already checked, and no routine touches the upper triangle of L. */
export interface Routines {
  multiply(product: Product): void;
  /** A ← L with L·Lᵀ = A. Returns the index of the first pivot that is not positive and finite, or −1. */
  cholesky(a: View): number;
  /** B ← L⁻¹·B, or L⁻ᵀ·B. */
  solve(l: View, b: View, transpose: boolean): void;
  /** L ← L⁻¹. */
  invert(l: View): void;
  /** L ← the lower triangle of (L·Lᵀ)⁻¹. */
  invertProduct(l: View): void;
  /** A·x or Aᵀ·x, in a new array. */
  multiplyVector(a: View, x: ArrayLike<number>, transpose: boolean): Float64Array;
  /** The squared length of each row, in a new array. */
  rowSquares(a: View): Float64Array;
  /** L⁻¹·x or L⁻ᵀ·x, in a new array. */
  solveVector(l: View, x: ArrayLike<number>, transpose: boolean): Float64Array;
}
