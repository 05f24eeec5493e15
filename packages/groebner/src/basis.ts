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
import { basisBySignatures } from "./engine/schreyer.js";
import { type BasisOptions, DEGREE_FIRST, type ModuleOptions, orderOf, sideOf } from "./options.js";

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
 * @throws BudgetExceededError, InputError
 */
export function groebnerBasis(generators: Matrix, options: BasisOptions = {}): GroebnerBasis {
  return computeBasis(generators, sideOf(options), orderOf(generators.ring, options), new Meter(options));
}

function computeBasis(generators: Matrix, side: Side, order: ModuleOrder, meter: Meter): GroebnerBasis {
  const { ring } = generators;
  const length = lineLength(generators, side);
  const lines = linesOf(generators, side);
  // Elsewhere signatures can take far longer than Buchberger's algorithm.
  const signed =
    ring.kind === "commutative" && order.terms === "degrevlex" && order.position === "term-over-position";
  const ranking = signed
    ? rankingOf(ring, order, length + lines.length, length)
    : rankingOf(ring, order, length);
  const module = integerModule(ring, side, ranking, meter);
  const table = module.table;
  const vectors = lines.map((line) => toVector(module, line));
  const basis = signed ? basisBySignatures(module, vectors) : new Buchberger(module).add(vectors).complete();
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
      basis.map((vector) => toLine(ring, module, vector, { length })),
    ),
    leadingTerms: basis.map(({ monomials: [lead] }) => ({
      exponents: table.exponentsOf(lead),
      position: table.component(lead),
    })),
    normalForm(matrix, options = {}) {
      const lines = vectorsOf(matrix, options).map((vector) => {
        const remainder = reducers.reduce(vector);
        table.meter.hold(module.arithmetic.size(remainder));
        return toLine(ring, module, remainder, { length, denominator: remainder.scale * vector.scale });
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
  const [first, second] = [a, b].map((matrix) => computeBasis(matrix, side, DEGREE_FIRST, meter).matrix);
  return first.equals(second);
}
