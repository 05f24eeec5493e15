// A family of priors, written out for one law.
import type { Box } from "@weylgp/gp";

import type { Hyperparameter } from "../../components/hyperparameter.js";
import type { PushforwardSpec } from "../../components/pushforward.js";
import { stretchOver } from "../../components/stretch.js";
import type { TermScale } from "../../learning/priors.js";
import type { Candidate } from "../../predictive/fit.js";
import { latentRow } from "../../specification/linear-forms.js";
import type { Specification } from "../../specification/specification.js";
import type { PartDesign } from "../stated/components.js";
import { type Family, type FamilyTerm, SMOOTH } from "./families.js";
import type { PassiveModes } from "./passive-modes.js";

/** What all candidates of one task share. */
export interface Groundwork {
  readonly specification: Specification;
  readonly design: PartDesign;
  readonly passive?: PassiveModes;
  readonly roles: readonly (readonly number[])[];
  /** The numbers of the quantities that were read. */
  readonly observed: readonly number[];
}

/** `box` is where amplitudes and stretches vary, and `power` that of the envelope. */
export function candidateOf(
  { label, terms, isStretched }: Family,
  { specification, design, passive, roles, observed }: Groundwork,
  box: Box,
  power: number,
): { candidate: Candidate; scaleOf(hyperparameter: Hyperparameter): TermScale | undefined } {
  const rows = specification.quantities.map(({ row }) => latentRow(specification.law, row));
  const kernelOf = ({ smoothness }: FamilyTerm, columns: readonly number[]) => {
    if (smoothness === Infinity) return { type: "squared-exponential" } as const;
    const orders = rows.map((row) => Math.max(0, ...columns.map((column) => row[column].numerator.order)));
    // Without any derivative the orders are still those for one, as fields are seldom rougher than that.
    const read = Math.max(1, ...observed.map((quantity) => orders[quantity]));
    return { type: "matern", nu: Math.max(read + smoothness, ...orders) + 0.5 } as const;
  };
  const scales = new Map<string, TermScale>();
  // Terms with one amplitude share a pushforward, which is about twice as fast as one for each.
  const pushforwards = roles.flatMap((columns, role) =>
    [...new Set(terms.map(({ amplitude }) => amplitude))].map(
      (amplitude): PushforwardSpec => ({
        kind: "pushforward",
        terms: terms
          .filter((term) => term.amplitude === amplitude)
          .map((term) => {
            const prefix = (role > 0 ? `latent${columns[0] + 1}.` : "") + term.prefix;
            scales.set(prefix, { ...term });
            return { prefix, kernel: kernelOf(term, columns) };
          }),
        envelope:
          design.envelope && power > 0 ? { polynomial: design.envelope.polynomial, power } : undefined,
        columns: roles.length > 1 ? columns : undefined,
        amplitude: amplitude?.(box),
        stretch: isStretched ? stretchOver(box) : undefined,
      }),
    ),
  );
  const modulated = (passive?.groups ?? []).map((modes, k): PushforwardSpec => {
    const prefix = `mode${k + 1}.`;
    scales.set(prefix, { ...SMOOTH.terms[0] });
    const kernel = { ...kernelOf(terms[0], roles.flat()), inputs: passive?.inputs };
    return { kind: "pushforward", modes, terms: [{ prefix, kernel }] };
  });
  const owns = (prefix: string, name: string) =>
    name === `${prefix}variance` || name.startsWith(`${prefix}lengthscale.`);
  return {
    candidate: { label, specification, components: [...pushforwards, ...modulated, ...design.features] },
    scaleOf: ({ name }) => [...scales].find(([prefix]) => owns(prefix, name))?.[1],
  };
}
