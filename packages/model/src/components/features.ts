// Explicit solutions with random weights. They are named by their place in the law or by a potential, never written
// out, so that no saved model can hold one that breaks a constraint.
import { applyToFunction } from "@weylgp/algebra";
import type { Law } from "@weylgp/parametrize";
import { toSmooth } from "@weylgp/parametrize/internal";
import { rational, toNumber } from "@weylgp/rational";
import * as z from "zod/mini";
import { applyRow, whole } from "../specification/linear-forms.js";
import type { ComponentKind, ComponentSpec, WeightedFields } from "./component.js";
import { rationalFeatures, readField, smoothFeatures } from "./functions.js";

/** Polynomials and fractions are text. */
export interface PotentialsSpec {
  readonly numerators: readonly { readonly polynomial: string; readonly weight: string }[];
  readonly denominator: readonly { readonly factor: string; readonly power: number }[];
}

export interface FeaturesSpec extends ComponentSpec {
  readonly kind: "features";
  /** Of the variance. */
  readonly name: string;
  readonly given?: number;
  /** A group of the law's modes, one of its constants, or each column of P applied to each potential. */
  readonly of: { readonly modes: number } | { readonly constant: number } | PotentialsSpec;
}

function fieldsOf({ of }: FeaturesSpec, law: Law): WeightedFields {
  const { ring, parametrization, weights } = law;
  if ("modes" in of) return law.modes.filter(({ group }) => group === of.modes);
  if ("constant" in of)
    return [
      { field: law.constants[of.constant].map((value) => whole(ring.constant(value))), weight: rational(1n) },
    ];
  const denominator = of.denominator.map(({ factor, power }) => ({ factor: ring.parse(factor), power }));
  return of.numerators.flatMap(({ polynomial, weight }) => {
    const potential = { numerator: ring.parse(polynomial), denominator };
    return weights.map((columnWeight, column) => ({
      field: parametrization.column(column).map((entry) => applyToFunction(entry, potential)),
      weight: rational(weight).mul(columnWeight),
    }));
  });
}

export const featuresKind: ComponentKind<FeaturesSpec> = {
  kind: "features",
  shape: () =>
    z.object({
      name: z.string(),
      given: z.optional(z.number()),
      of: z.union([
        z.object({ modes: z.int() }),
        z.object({ constant: z.int() }),
        z.object({
          numerators: z.array(z.object({ polynomial: z.string(), weight: z.string() })),
          denominator: z.array(z.object({ factor: z.string(), power: z.int() })),
        }),
      ]),
    }),
  build(spec, { law, quantities, box }) {
    const { name, given } = spec;
    const { of } = spec;
    const smooth = law.modes.find(({ group }) => "modes" in of && group === of.modes)?.smooth;
    if (smooth) {
      const read = readField(
        smooth.map((part) => toSmooth(part, box)),
        quantities,
        box,
      );
      const features = [{ group: smoothFeatures([read], law.inputs.length), variance: name }];
      return { hyperparameters: [{ name, kind: "mode", given }], features };
    }
    const fields = fieldsOf(spec, law);
    const group = rationalFeatures(
      fields.map(({ field }) => quantities.map(({ row }) => applyRow(law, row, field))),
      fields.map(({ weight }) => Math.sqrt(toNumber(weight))),
      box,
    );
    return {
      hyperparameters: [{ name, kind: "constant" in spec.of ? "background" : "mode", given }],
      features: [{ group, variance: name, fields }],
    };
  },
};
