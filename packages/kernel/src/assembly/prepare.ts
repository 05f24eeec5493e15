// Evaluates the kernel's inputs and the operators' coefficients at sites: once, or if they depend on learned values,
// once for each θ.
import type { Sites } from "@weylgp/gp";
import { combination, compile, type Evaluation, input, product, type Smooth } from "@weylgp/smooth";
import { memoize, total } from "@weylgp/smooth/internal";
import { type Definition, inputsOf } from "../definition.js";
import { KernelError } from "../errors.js";
import type { Expansion, OperatorTerm } from "../expand.js";
import { type Block, type Blocks, layOut, withZeros } from "./blocks.js";

/** Sites at some learned values. */
export interface Evaluated extends Blocks {
  /** The noise's amplitude at each point. */
  readonly noise?: Float64Array;
  /** Left out if nothing is learned. */
  readonly adjoints?: {
    /** The blocks again, with zeros on which to gather derivatives by their coordinates and coefficients. */
    create(): Block[];
    /** Adds the derivatives by the learned values that follow from those. */
    pullBack(blocks: readonly Block[], gradient: Float64Array): void;
    pullBackNoise(adjoint: Float64Array, gradient: Float64Array): void;
  };
}

/**
 * Sites with the operators' coefficients at each. Only the pushforward that made it can read it.
 * @internal
 */
export interface Prepared extends Blocks {
  /** The highest order of any quantity that is read. */
  readonly order: number;
  at(learned: readonly number[]): Evaluated;
}

export function orderOf(row: readonly OperatorTerm[]): number {
  return row.reduce((most, { orders }) => Math.max(most, total(orders)), 0);
}

export function singularPoint(definition: Definition, quantity: number, point: ArrayLike<number>) {
  const place = inputsOf(definition).map((name, i) => `${name} = ${point[i]}`);
  return new KernelError(
    "singular-point",
    `${definition.quantities[quantity].name} is not defined at ${place.join(", ")}: a coefficient is not finite there. Leave this point out.`,
  );
}

function checkSites({ dimension, points, quantities }: Sites, expected: number, quantityCount: number): void {
  if (dimension !== expected)
    throw new RangeError(`Expected points with ${expected} coordinates, but got ${dimension}.`);
  for (let k = 0; k < points.length; k++)
    if (!Number.isFinite(points[k]))
      throw new RangeError(`Expected finite coordinates, but got ${points[k]}.`);
  for (let row = 0; row < quantities.length; row++) {
    if (quantities[row] >= 0 && quantities[row] < quantityCount) continue;
    throw new RangeError(`Expected a quantity below ${quantityCount}, but got ${quantities[row]}.`);
  }
}

/** Visits each list of values in the blocks, with the number of its function and the points that it belongs to. */
function eachColumn(
  blocks: readonly Block[],
  firsts: readonly number[],
  visit: (column: Float64Array, number: number, block: Block, points?: Int32Array, quantity?: number) => void,
): void {
  for (const block of blocks) {
    for (const [axis, column] of block.coordinates.entries()) visit(column, axis, block);
    for (const { quantity, points, coefficients } of block.groups) {
      for (let t = 0, { length } = points; t * length < coefficients.length; t++)
        visit(
          coefficients.subarray(t * length, (t + 1) * length),
          firsts[quantity] + t,
          block,
          points,
          quantity,
        );
    }
  }
}

export function preparer(definition: Definition, { factors, rows }: Expansion): (sites: Sites) => Prepared {
  const { kernel, warp, noiseAmplitude, learnedCount } = definition;
  const dimension = inputsOf(definition).length;
  const coordinates = warp?.coordinates ?? kernel.inputs.map((_, axis) => input(axis));
  const coefficientOf = ({ coefficient }: OperatorTerm) =>
    combination(
      coefficient.map((term) => product(...term.factors.map((k) => factors[k]))),
      coefficient.map(({ count }) => count),
    );
  const termCounts = rows.map(({ length }) => length);
  const zeros = (blocks: readonly Block[]) =>
    blocks.map((block) => withZeros(block, coordinates.length, termCounts));
  // Quantities that are only predicted cost nothing while learning.
  const programFor = memoize((present) => {
    const functions: Smooth[] = [...coordinates];
    const firsts = rows.map((row, quantity) =>
      present.includes(quantity) ? functions.push(...row.map(coefficientOf)) - row.length : -1,
    );
    if (noiseAmplitude) functions.push(noiseAmplitude);
    return { firsts, tabulate: compile(functions, dimension) };
  });

  return (sites) => {
    checkSites(sites, dimension, rows.length);
    const pointCount = sites.offsets.length - 1;
    const layout = layOut(sites);
    const present = [...new Set(layout.flatMap(({ groups }) => groups.map(({ quantity }) => quantity)))];
    const { firsts, tabulate } = programFor(present.sort((a, b) => a - b));
    const order = Math.max(0, ...present.map((quantity) => orderOf(rows[quantity])));

    const gather = ({ values }: Evaluation): Evaluated => {
      const blocks = zeros(layout);
      eachColumn(
        blocks,
        firsts,
        (column, number, { start, groups }, points, quantity = groups[0].quantity) => {
          const from = values[number];
          for (let s = 0; s < column.length; s++) {
            const point = start + (points ? points[s] : s);
            column[s] = from[point];
            if (!Number.isFinite(column[s]))
              throw singularPoint(definition, quantity, sites.points.subarray(point * dimension));
          }
        },
      );
      return { pointCount, blocks, noise: noiseAmplitude && values.at(-1)?.slice() };
    };
    const adjointsOf = ({ values, pullBack }: Evaluation): Evaluated["adjoints"] => ({
      create: () => zeros(layout),
      pullBack(blocks, gradient) {
        const adjoints: Float64Array[] = [];
        eachColumn(blocks, firsts, (column, number, { start }, points) => {
          adjoints[number] ??= new Float64Array(pointCount);
          const to = adjoints[number];
          for (let s = 0; s < column.length; s++) to[start + (points ? points[s] : s)] += column[s];
        });
        pullBack(adjoints, gradient);
      },
      pullBackNoise: (adjoint, gradient) =>
        pullBack(
          values.map((_, k) => (k === values.length - 1 ? adjoint : undefined)),
          gradient,
        ),
    });

    const points = sites.points.subarray(0, pointCount * dimension);
    if (!learnedCount) return constantly(gather(tabulate(points)()), order);
    const tabulation = tabulate(points);
    let last: { learned: readonly number[]; evaluated: Evaluated } | undefined;
    const at = (learned: readonly number[]) => {
      if (last?.learned !== learned) {
        const evaluation = tabulation(learned);
        last = { learned, evaluated: { ...gather(evaluation), adjoints: adjointsOf(evaluation) } };
      }
      return last.evaluated;
    };
    return { pointCount, blocks: layout, order, at };
  };
}

/** Made apart from the preparer's closures, which would keep its working arrays alive. */
function constantly(evaluated: Evaluated, order: number): Prepared {
  return { ...evaluated, order, at: () => evaluated };
}
