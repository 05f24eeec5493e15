// Linear relations that the prior forces on the quantities at one point, such as no flow through a curved wall.
import { Matrix, scoped } from "@weylgp/linalg";
import type { FixedCovariance } from "../covariance.js";
import { normalize, orthogonalize } from "../matrices/orthogonalize.js";
import { addScaled, dot, sumOver } from "../matrices/vectors.js";
import type { Tile, Tiling } from "./tiles.js";

/** What is left of a variance that other quantities at the same point determine, relative to it. */
const DEPENDENT = 1e-13;

/** How exactly a relation can be trusted to hold, relative to its terms. */
export const RELATION_SLACK = 10 * Math.sqrt(DEPENDENT);

/** Σ weights[i]·(row first + i) is 0 in every sample. The last weight, that of `row`, is 1. */
export interface Relation {
  readonly first: number;
  readonly row: number;
  readonly weights: Float64Array;
}

export function findRelations(
  kernel: FixedCovariance,
  tiling: Tiling,
  features: readonly Float64Array[],
): Relation[] {
  return tiling.tiles
    .flatMap((tile) => scoped(() => relationsIn(kernel, tile)))
    .filter(({ first, weights }) => features.every((column) => obeys(weights, column.subarray(first))));
}

/** The nearest values that obey the relations. */
export function reconcile(values: Float64Array, relations: readonly Relation[]): Float64Array {
  const result = values.slice();
  let normals: Float64Array[] = [];
  for (const [k, { first, weights }] of relations.entries()) {
    if (first !== relations[k - 1]?.first) normals = [];
    const normal = weights.slice();
    orthogonalize(normal, normals);
    normalize(normal);
    normals.push(normal);
    orthogonalize(result.subarray(first, first + normal.length), [normal]);
  }
  return result;
}

/** Gram–Schmidt on the quantities of each point, with their covariance as the inner product. */
function relationsIn(
  kernel: FixedCovariance,
  { start, size, sites: { offsets }, prepared }: Tile,
): Relation[] {
  if (offsets.length > size) return [];
  const matrix = Matrix.uninitialized(size, size);
  if (kernel.fillAtPoints) kernel.fillAtPoints(prepared, matrix);
  else kernel.fill(prepared, prepared, matrix, true);
  const relations: Relation[] = [];
  for (let point = 0; point + 1 < offsets.length; point++) {
    if (isDominant(matrix, offsets[point], offsets[point + 1])) continue;
    const [offset, first] = [offsets[point], start + offsets[point]];
    const independent: { weights: Float64Array; variance: number }[] = [];
    for (let row = offset; row < offsets[point + 1]; row++) {
      const weights = new Float64Array(row - offset + 1).fill(1, -1);
      const whole = matrix.get(row, row);
      let variance = whole;
      for (const other of independent) {
        const shared = sumOver(other.weights.length, (j) => other.weights[j] * matrix.get(row, offset + j));
        addScaled(weights, -shared / other.variance, other.weights);
        variance -= shared ** 2 / other.variance;
      }
      if (variance > DEPENDENT * whole) independent.push({ weights, variance });
      else if (whole > 0) relations.push({ first, row: start + row, weights });
    }
  }
  return relations;
}

/** Gershgorin's circles show at little cost that most points' correlation matrices are far from singular. */
function isDominant({ data, stride }: Matrix, from: number, to: number): boolean {
  const most = (1 - RELATION_SLACK) / (to - from - 1);
  for (let i = from; i < to; i++) {
    for (let j = from; j < i; j++) {
      if (!(Math.abs(data[i * stride + j]) < most * Math.sqrt(data[i * stride + i] * data[j * stride + j])))
        return false;
    }
  }
  return true;
}

function obeys(weights: Float64Array, values: Float64Array): boolean {
  const size = sumOver(weights.length, (i) => Math.abs(weights[i] * values[i]));
  return Math.abs(dot(weights, values)) <= RELATION_SLACK * size;
}
