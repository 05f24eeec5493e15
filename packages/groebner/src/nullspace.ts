import type { Matrix } from "@weylgp/algebra";
import { type ComputeOptions, Meter } from "./budget.js";
import {
  fromLines,
  integerModule,
  lineLength,
  linesOf,
  rankingOf,
  requireSameSpace,
  toLine,
  toTrackedGenerators,
  toVector,
} from "./convert.js";
import { Buchberger } from "./engine/buchberger.js";
import type { Side } from "./engine/module.js";
import { kernelOf } from "./kernel.js";
import type { ModuleMap } from "./modular/kernel.js";
import { DEGREE_FIRST } from "./options.js";

export interface NullspaceOptions extends ComputeOptions {
  /** Spans what counts as zero: by its rows for a left nullspace, and by its columns for a right one. */
  readonly modulo?: Matrix;
}

/**
 * Rows that span all r with r·matrix = 0. They are the reduced left Gröbner basis for the default order.
 * @throws BudgetExceededError, InputError
 */
export function leftNullspace(matrix: Matrix, options: NullspaceOptions = {}): Matrix {
  return nullspace(matrix, options.modulo, "left", new Meter(options));
}

/**
 * Columns that span all c with matrix·c = 0. They are the reduced right Gröbner basis for the default order.
 * @throws BudgetExceededError, InputError
 */
export function rightNullspace(matrix: Matrix, options: NullspaceOptions = {}): Matrix {
  return nullspace(matrix, options.modulo, "right", new Meter(options));
}

function nullspace(matrix: Matrix, modulo: Matrix | undefined, side: Side, meter: Meter): Matrix {
  const { ring } = matrix;
  const map = mapOf(matrix, modulo, side, meter);
  const preimage = { start: lineLength(matrix, side), length: map.generators.length };
  return fromLines(
    ring,
    side,
    preimage.length,
    kernelOf(map).map((vector) => toLine(ring, map.module, vector, preimage)),
  );
}

/** The map that takes the unit vectors to the lines of a matrix. */
export function mapOf(matrix: Matrix, modulo: Matrix | undefined, side: Side, meter: Meter): ModuleMap {
  if (modulo) requireSameSpace(matrix, modulo, side);
  const { ring } = matrix;
  const length = lineLength(matrix, side);
  const count = linesOf(matrix, side).length;
  const module = integerModule(ring, side, rankingOf(ring, DEGREE_FIRST, length + count, length), meter);
  const zeros = modulo ? linesOf(modulo, side).map((line) => toVector(module, line)) : [];
  const relations = new Buchberger(module).add(zeros).complete();
  return { module, generators: toTrackedGenerators(module, matrix), relations };
}
