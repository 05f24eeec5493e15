import type { Matrix } from "@weylgp/algebra";
import { type ComputeOptions, pruneGenerators, rightNullspace } from "@weylgp/groebner";

export interface Intersection {
  /** B₁C₁ without zero and redundant columns. Its fields lie in the images of both B₁ and B₂. */
  readonly parametrization: Matrix;
  /** C = [C₁; C₂], the right nullspace of [B₁ B₂]. */
  readonly nullspace: Matrix;
}

/**
 * Intersects two parametrizations (Lange-Hegermann, Theorem 5.2). The result generates the intersection of their column
 * modules; some functions in both images may still lie outside its image. The budget holds for each of three steps.
 * @throws RangeError unless both have as many rows; BudgetExceededError
 */
export function intersect(first: Matrix, second: Matrix, options: ComputeOptions = {}): Intersection {
  const pruned = (matrix: Matrix) => pruneGenerators(matrix, { ...options, side: "right" });
  const both = first.beside(second);
  const nullspace = pruned(rightNullspace(both, options));
  if (!both.mul(nullspace).isZero)
    throw new Error("The nullspace failed its certificate. This is a fault in weylgp; please report it.");
  return { parametrization: pruned(first.mul(nullspace.sliceRows(0, first.columns))), nullspace };
}
