import { suggestName } from "@weylgp/algebra";
import { ProblemError } from "../errors.js";
import type { Field } from "../law.js";
import { located, type Scope, type SourceText } from "../read/scope.js";
import { numberIn, type SmoothFormula } from "./formula.js";
import { roundedToRational } from "./numeric.js";

/** A function for each output; 0 for those without an entry. */
export function readField(scope: Scope, entries: readonly [string, SourceText][]): SmoothFormula[] {
  const field = scope.outputs.map(() => numberIn(scope.ring, 0));
  for (const [name, source] of entries) {
    const index = scope.outputs.indexOf(name);
    if (index < 0)
      throw new ProblemError(
        "unknown-name",
        `"${name}" is no output. ${suggestName(name, scope.outputs)}`,
        source.path,
      );
    field[index] = scope.formula(source);
    // A constant without a value is refused here, where its place is known.
    located(source, () => roundedToRational(field[index]));
  }
  return field;
}

/** The fields as rational functions, if all of them are. */
export function asRationalFields(fields: readonly (readonly SmoothFormula[])[]): Field[] | undefined {
  const exact = fields.map((field) => field.flatMap((part) => roundedToRational(part) ?? []));
  return exact.every((field, k) => field.length === fields[k].length) ? exact : undefined;
}
