// From exact laws to what inference takes: a covariance, groups of features, and a mean.
import { addRational, type RationalFunction } from "@weylgp/algebra";
import type { Box, Covariance, FeatureGroup, Prior, Sites } from "@weylgp/gp";
import { compileFunctions, type Pushforward, pushforward } from "@weylgp/kernel";
import type { Field } from "@weylgp/parametrize";
import { toNumber } from "@weylgp/rational";
import type { Part } from "./blueprint.js";
import { Fading } from "./fading.js";
import { applyRow, latentRow, type Quantity } from "./forms.js";
import { sumOfCovariances } from "./sum.js";

interface Summand {
  /** Of the pieces into which windows cut the quantities; without windows, of the quantities. */
  readonly pushforward: Pushforward;
  readonly covariance: Covariance;
  readonly features: readonly FeatureGroup[];
  readonly fadedMean: FeatureGroup | undefined;
}

export interface Process extends Prior {
  readonly quantities: readonly Quantity[];
  readonly summands: readonly Summand[];
  readonly features: readonly FeatureGroup[];
  mean(sites: Sites): Float64Array;
}

/** `functions[k][q]`, times `factors[k]`, is feature k of quantity q. */
function explicit(
  functions: readonly RationalFunction[][],
  factors: readonly number[],
  box: Box,
): FeatureGroup {
  const evaluate = compileFunctions(functions.flat(), box);
  const count = functions[0].length;
  const values = new Float64Array(functions.length * count);
  return {
    size: functions.length,
    fill({ dimension, points, offsets, quantities }, { data, stride }) {
      for (let point = 0; point + 1 < offsets.length; point++) {
        evaluate(points, point * dimension, values);
        for (let row = offsets[point]; row < offsets[point + 1]; row++) {
          for (let k = 0; k < factors.length; k++) {
            data[row * stride + k] = factors[k] * values[k * count + quantities[row]];
          }
        }
      }
    },
  };
}

function buildSummand(part: Part, quantities: readonly Quantity[], box: Box, power: number): Summand {
  const { law, kernel, envelope, windows } = part;
  const fading = windows.length > 0 ? new Fading(windows, law.inputs, quantities) : undefined;
  const pieces = fading?.pieces ?? quantities;
  const features = (fields: readonly Field[], factors: readonly number[]) => {
    const functions = fields.map((field) => pieces.map(({ row }) => applyRow(law, row, field)));
    const group = explicit(functions, factors, box);
    return fading?.features(group) ?? group;
  };
  const pushed = pushforward({
    kernel,
    quantities: pieces.map(({ name, row }) => ({ name, row: latentRow(law, row) })),
    weights: law.weights,
    box,
    envelope: envelope && power > 0 ? { polynomial: envelope.polynomial, power } : undefined,
  });
  return {
    pushforward: pushed,
    covariance: fading?.covariance(pushed) ?? pushed,
    features: part.groups.map(({ members }) =>
      features(
        members.map(({ field }) => field),
        members.map(({ weight }) => Math.sqrt(toNumber(weight))),
      ),
    ),
    fadedMean: fading && features([part.mean], [1]),
  };
}

/** A row for each reading and a column for each feature. */
export function evaluateGroup(group: FeatureGroup, sites: Sites): Float64Array {
  const data = new Float64Array(sites.quantities.length * group.size);
  group.fill(sites, { data, stride: group.size });
  return data;
}

export function buildProcess(
  parts: readonly Part[],
  quantities: readonly Quantity[],
  box: Box,
  powers: readonly number[],
): Process {
  const summands = parts.map((part, k) => buildSummand(part, quantities, box, powers[k]));
  const covariances = summands.map(({ covariance }) => covariance);
  // Summed exactly, so that an equation which the mean obeys leaves no rounding error.
  const unfaded = parts.filter(({ windows }) => windows.length === 0);
  const exactMean = quantities.map(({ row, offset }) =>
    addRational(offset, ...unfaded.map(({ law, mean }) => applyRow(law, row, mean))),
  );
  const means = [explicit([exactMean], [1], box), ...summands.flatMap(({ fadedMean }) => fadedMean ?? [])];
  return {
    quantities,
    summands,
    covariance: covariances.length === 1 ? covariances[0] : sumOfCovariances(covariances),
    features: summands.flatMap(({ features }) => features),
    mean: (sites) =>
      means
        .map((group) => evaluateGroup(group, sites))
        .reduce((sum, values) => sum.map((value, row) => value + values[row])),
  };
}
