import type { Sites } from "@weylgp/kernel";
import { type ClosedForm, groupBy, type Reading, readingsOf } from "../closed-form.js";

/** The most points for which the posterior mean is written out. */
export const MAX_POINTS = 20;

/** A reading whose share of the mean is below this is left over from rounding. */
const NEGLIGIBLE = 1e-13;

function covarianceOf({ parts }: ClosedForm, sites: Sites): number[][] {
  const stride = sites.quantities.length;
  const blocks = parts.map(({ covariance, theta }) => {
    const [prepared, data] = [covariance.prepare(sites), new Float64Array(stride * stride)];
    covariance.at(theta).fill(prepared, prepared, { data, stride }, false);
    return data;
  });
  return Array.from(sites.quantities, (_, i) =>
    Array.from(sites.quantities, (_, j) => blocks.reduce((sum, data) => sum + data[i * stride + j], 0)),
  );
}

/**
 * The readings that the posterior mean is a sum over, with their weights, unless they are at too many points. Where
 * points are close and the noise is small, the summands cancel: `lost` is the number of digits that this costs.
 */
export function fewWeights(form: ClosedForm): { weighted: Reading[]; lost: number } | undefined {
  const { expansion } = form;
  if (!("sites" in expansion)) return undefined;
  const { sites, weights } = expansion;
  const readings = readingsOf(sites, weights);
  if (groupBy(readings, ({ point }) => point.join()).length > MAX_POINTS) return undefined;
  if (readings.length > 10 * MAX_POINTS * form.quantities.length) return undefined;
  const K = covarianceOf(form, sites);
  // In units of the prior's standard deviation, reading r adds at most sizes[r] anywhere.
  const sizes = K.map((row, r) => Math.abs(weights[r]) * Math.sqrt(Math.abs(row[r])));
  const means = K.map(
    (row, r) => row.reduce((sum, k, j) => sum + k * weights[j], 0) / Math.sqrt(row[r]) || 0,
  );
  const [largest, result] = [Math.max(0, ...sizes), Math.max(0, ...means.map(Math.abs))];
  return {
    weighted: readings.filter((_, r) => sizes[r] > NEGLIGIBLE * largest),
    lost: largest > 0 ? Math.max(0, Math.round(Math.log10(largest / result))) : 0,
  };
}
