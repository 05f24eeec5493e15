// The functions of a part, with its learned values put in.
import type { RationalFunction } from "@weylgp/algebra";
import { apply, combination, constant, fromRational, power, product, type Smooth } from "@weylgp/smooth";
import type { ClosedForm, Member, Part } from "./closed-form.js";
import { ExportError } from "./errors.js";

/** A graph of formulas alone. */
export type FormulaGraph = Exclude<Smooth, { kind: "learned" | "jet" }>;

export const inputsOf = ({ covariance: { definition } }: Part): readonly string[] =>
  definition.warp?.inputs ?? definition.kernel.inputs;

/**
 * Gives each function of a part with its learned values as numbers. Nodes that were shared stay shared.
 * @throws ExportError for a function that is computed by a routine.
 */
export function resolverOf(
  { covariance: { definition }, theta }: Part,
  learned: readonly number[] = theta.slice(definition.kernel.parameters.length).map(Math.log),
): (f: Smooth | RationalFunction) => FormulaGraph {
  const known = new Map<Smooth | RationalFunction, FormulaGraph>();
  const rebuild = (f: Smooth): Smooth => {
    switch (f.kind) {
      case "learned":
        return constant(learned[f.index]);
      case "sum":
        return combination(f.terms.map(resolve), f.weights);
      case "product":
        return product(resolve(f.left), resolve(f.right));
      case "power":
        return power(resolve(f.of), f.exponent);
      case "elementary":
        return apply(f.name, resolve(f.of));
      case "jet":
        throw new ExportError(
          "This model holds integrals along its walls, as for a polygon or mesh, and has no closed form.",
        );
      default:
        return f;
    }
  };
  const resolve = (f: Smooth | RationalFunction): FormulaGraph => {
    const found =
      known.get(f) ?? (("kind" in f ? rebuild(f) : fromRational(f, definition.box)) as FormulaGraph);
    known.set(f, found);
    return found;
  };
  return resolve;
}

/** The same part, whose modes depend on no learned values of their own. */
function withPlainModes(part: Part): Part {
  const modes = part.modes.map(({ learned, ...mode }) => {
    if (!learned) return mode;
    const resolve = resolverOf(part, learned);
    return {
      ...mode,
      field: Object.fromEntries(Object.entries(mode.field).map(([name, f]) => [name, resolve(f)])),
    };
  });
  return { ...part, modes };
}

/** A lone process is a mixture of one. */
export function membersOf(form: ClosedForm | readonly Member[]): readonly Member[] {
  const members = "parts" in form ? [{ ...form, weight: 1 }] : form;
  return members.map((member) => ({ ...member, parts: member.parts.map(withPlainModes) }));
}
