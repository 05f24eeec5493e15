import { addRational, type RationalFunction } from "@weylgp/algebra";
import type { Sites } from "@weylgp/gp";
import type { FourierBasis, Pushforward } from "@weylgp/kernel";
import type { Field, Law } from "@weylgp/parametrize";
import { toNumber } from "@weylgp/rational";
import { ModelError } from "./errors.js";
import { applyRow, leibniz } from "./forms.js";
import { ConstrainedModel } from "./model.js";
import { listSlots } from "./parameters.js";
import type { Model, Transition } from "./types.js";

/** A function for each quantity, by name. */
type Functions = Readonly<Record<string, RationalFunction>>;

/**
 * A model as formulas. Its mean is Σ window·(mean + Σ coefficient·field) over the parts, plus Σ weights[r]·K(x, row r),
 * where K is the sum of the parts' covariances, each between its windows. Sites are in the order of `law.inputs`.
 */
export interface ClosedForm {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly quantities: readonly string[];
  readonly parts: readonly {
    readonly law: Law;
    readonly covariance: Pushforward;
    readonly theta: readonly number[];
    /** A window of negative width fades out. */
    readonly windows: readonly Transition[];
    readonly mean: Functions;
    /** The modes and the background, with the prior variance and the posterior mean of each one's weight. */
    readonly modes: readonly {
      readonly field: Functions;
      readonly variance: number;
      readonly coefficient: number;
    }[];
  }[];
  /** What was conditioned on, with the variance of each row's noise, jitter included. */
  readonly readings: { readonly sites: Sites; readonly noise: Float64Array };
  /** With a basis, its functions take the place of K(x, row r). */
  readonly expansion:
    | { readonly sites: Sites; readonly weights: Float64Array }
    | { readonly basis: FourierBasis; readonly weights: Float64Array };
}

/** @throws ModelError for a change point with a derived quantity that is not simply faded too. */
export function closedForm(model: Model): ClosedForm {
  const solution = ConstrainedModel.solutionOf(model);
  const { process, lists } = solution;
  const { blueprint, evidence } = solution.state;
  const axes = blueprint.parts.flatMap(({ law, windows }) =>
    windows.map(({ input }) => law.inputs.indexOf(input)),
  );
  const unfit = process.quantities.find(({ row, offset }) =>
    axes.some((axis) => leibniz(row, axis).length > 1 || !offset.numerator.isZero),
  );
  if (unfit) {
    const message = `The derived quantity ${unfit.name} has no closed form across a change point. Leave it out of the priors.`;
    throw new ModelError("no-closed-form", message, ["derived", unfit.name]);
  }

  const posterior = solution.posterior();
  const slots = listSlots(blueprint);
  const parts = blueprint.parts.map(({ law, windows, mean, groups }, part) => {
    const indices = (list: string) =>
      slots.flatMap((slot) => (slot.part === part && slot.list === list ? slot.index : []));
    const functions = (field: Field, withOffset: boolean) =>
      Object.fromEntries(
        process.quantities.map(({ name, row, offset }) => [
          name,
          addRational(applyRow(law, row, field), ...(withOffset ? [offset] : [])),
        ]),
      );
    const modes = indices("features").flatMap((index, group) =>
      groups[group].members.map(({ field, weight }, k) => ({
        field: functions(field, false),
        variance: lists.features[index] * toNumber(weight),
        coefficient: posterior.featureWeights[index][k] * Math.sqrt(toNumber(weight)),
      })),
    );
    const theta = indices("kernel").map((index) => lists.kernel[index]);
    const covariance = process.summands[part].pushforward;
    return { law, covariance, theta, windows, mean: functions(mean, part === 0), modes };
  });

  const { sites } = evidence;
  const { basis, weights } = posterior.expansion();
  const { inputs, outputs, quantities } = model;
  return {
    inputs,
    outputs,
    quantities,
    parts,
    readings: { sites, noise: posterior.noiseVariances() },
    // Only a pushforward offers a basis, and inference hands back the very object.
    expansion: basis ? { basis: basis as FourierBasis, weights } : { sites, weights },
  };
}
