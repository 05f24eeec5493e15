import type { Matrix } from "@weylgp/algebra";
import { Meter } from "./budget.js";
import {
  fromLines,
  integerModule,
  type Line,
  lineLength,
  linesOf,
  rankingOf,
  requireSameSpace,
  toLine,
  toTrackedVectors,
  toVector,
} from "./convert.js";
import { SignatureBasis } from "./engine/signatures.js";
import { DEGREE_FIRST, type ModuleOptions, sideOf } from "./options.js";

/**
 * The X of least degree with X·generators = targets, or generators·X = targets on the right side.
 * It is undefined if a target lies outside the module.
 * @throws BudgetExceededError, InputError
 */
export function lift(generators: Matrix, targets: Matrix, options: ModuleOptions = {}): Matrix | undefined {
  const side = sideOf(options);
  requireSameSpace(generators, targets, side);
  const { ring } = generators;
  const length = lineLength(generators, side);
  const count = linesOf(generators, side).length;
  const meter = new Meter(options);
  const module = integerModule(ring, side, rankingOf(ring, DEGREE_FIRST, length + count, length), meter);
  const { reducers } = new SignatureBasis(module, toTrackedVectors(module, generators), []).complete();
  const lines: Line[] = [];
  for (const line of linesOf(targets, side)) {
    const target = toVector(module, line);
    const remainder = reducers.reduce(target);
    if (remainder.monomials.some((monomial) => module.table.component(monomial) < length)) return undefined;
    meter.hold(module.arithmetic.size(remainder));
    lines.push(toLine(ring, module, remainder, -remainder.scale * target.scale, length));
  }
  return fromLines(ring, side, count, lines);
}
