import type { Matrix, ModuleOrder, ModuleTerm } from "@weylgp/algebra";
import { type ComputeOptions, Meter } from "./budget.js";
import {
  fromLines,
  integerModule,
  lineLength,
  linesOf,
  rankingOf,
  requireSameSpace,
  toLine,
  toVector,
} from "./convert.js";
import { Buchberger } from "./engine/buchberger.js";
import type { Side } from "./engine/module.js";
import { reducersOf } from "./engine/reducers.js";
import { type BasisOptions, type ModuleOptions, orderOf, sideOf } from "./options.js";

/** A reduced Gröbner basis, ready for repeated use. Its methods take rows if it is a left one, else columns. */
export interface GroebnerBasis {
  readonly side: Side;
  readonly order: ModuleOrder;
  /** The elements by rising leading term. Each has coprime integer coefficients, the leading one positive. */
  readonly matrix: Matrix;
  readonly leadingTerms: readonly ModuleTerm[];
  /** The unique remainder of each row or column. @throws BudgetExceededError, InputError */
  normalForm(matrix: Matrix, options?: ComputeOptions): Matrix;
  /** Whether every row or column lies in the module. @throws BudgetExceededError, InputError */
  contains(matrix: Matrix, options?: ComputeOptions): boolean;
}

/**
 * The reduced Gröbner basis of the left module of the rows, or the right module of the columns.
 * @throws BudgetExceededError, InputError, or a RangeError for an unknown term order.
 */
export function groebnerBasis(generators: Matrix, options: BasisOptions = {}): GroebnerBasis {
  return computeBasis(generators, sideOf(options), orderOf(options), new Meter(options));
}

export function computeBasis(
  generators: Matrix,
  side: Side,
  order: ModuleOrder,
  meter: Meter,
): GroebnerBasis {
  const { ring } = generators;
  const length = lineLength(generators, side);
  const module = integerModule(ring, side, rankingOf(ring, order, length), meter);
  const table = module.table;
  const basis = new Buchberger(module)
    .add(linesOf(generators, side).map((line) => toVector(module, line)))
    .complete();
  const reducers = reducersOf(module, basis);
  const vectorsOf = (matrix: Matrix, options: ComputeOptions) => {
    requireSameSpace(generators, matrix, side);
    table.meter = new Meter(options);
    return linesOf(matrix, side).map((line) => toVector(module, line));
  };
  return {
    side,
    order,
    matrix: fromLines(
      ring,
      side,
      length,
      basis.map((vector) => toLine(ring, module, vector)),
    ),
    leadingTerms: basis.map(({ monomials: [lead] }) => ({
      exponents: table.exponentsOf(lead),
      position: table.component(lead),
    })),
    normalForm(matrix, options = {}) {
      const lines = vectorsOf(matrix, options).map((vector) => {
        const remainder = reducers.reduce(vector);
        table.meter.hold(module.arithmetic.size(remainder));
        return toLine(ring, module, remainder, remainder.scale * vector.scale);
      });
      return fromLines(ring, side, length, lines);
    },
    contains: (matrix, options = {}) =>
      vectorsOf(matrix, options).every((vector) => reducers.reduce(vector).monomials.length === 0),
  };
}

/**
 * Whether two matrices span the same left module by their rows, or right module by their columns.
 * @throws BudgetExceededError, InputError
 */
export function sameModule(a: Matrix, b: Matrix, options: ModuleOptions = {}): boolean {
  const side = sideOf(options);
  requireSameSpace(a, b, side);
  const meter = new Meter(options);
  const [first, second] = [a, b].map((matrix) => computeBasis(matrix, side, orderOf({}), meter).matrix);
  return first.equals(second);
}
