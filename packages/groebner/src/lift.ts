import type { Matrix } from "@weylgp/algebra";
import { Meter } from "./budget.js";
import { fromLines, type Line, lineLength, linesOf, requireSameSpace, toLine, toVector } from "./convert.js";
import { SignatureBasis } from "./engine/signatures.js";
import { mapOf } from "./nullspace.js";
import { type ModuleOptions, sideOf } from "./options.js";

/**
 * The X of least degree with X·generators = targets, or generators·X = targets on the right side.
 * It is undefined if a target lies outside the module.
 * @throws BudgetExceededError, InputError
 */
export function lift(generators: Matrix, targets: Matrix, options: ModuleOptions = {}): Matrix | undefined {
  const side = sideOf(options);
  requireSameSpace(generators, targets, side);
  const { ring } = generators;
  const meter = new Meter(options);
  const { module, generators: tracked } = mapOf(generators, undefined, side, meter);
  const [start, length] = [lineLength(generators, side), tracked.length];
  const basis = new SignatureBasis(module, tracked);
  const lines: Line[] = [];
  for (const line of linesOf(targets, side)) {
    const target = toVector(module, line);
    const remainder = basis.normalForm(target);
    if (remainder.monomials.some((monomial) => module.table.component(monomial) < start)) return undefined;
    const denominator = -remainder.scale * target.scale;
    meter.hold(module.arithmetic.size(remainder));
    lines.push(toLine(ring, module, remainder, { start, length, denominator }));
  }
  return fromLines(ring, side, length, lines);
}
