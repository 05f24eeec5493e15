import type { Covariance, FixedCovariance } from "@weylgp/gp";

export interface Addend {
  readonly covariance: Covariance;
  /** For each entry of its θ, the place in the sum's. Addends may share places. */
  readonly places: readonly number[];
}

interface PreparedSum {
  readonly size: number;
  readonly each: readonly unknown[];
}

function addRun(sums: Float64Array, to: number, values: Float64Array, from: number, count: number): void {
  for (let j = 0; j < count; j++) sums[to + j] += values[from + j];
}

function fixedSum(addends: readonly Addend[], theta: readonly number[]): FixedCovariance<PreparedSum> {
  const fixed = addends.map(({ covariance, places }) => covariance.at(places.map((place) => theta[place])));
  const gather = (k: number, gradient: Float64Array, contract: (own: Float64Array) => void) => {
    const own = new Float64Array(addends[k].places.length);
    contract(own);
    for (const [i, place] of addends[k].places.entries()) gradient[place] += own[i];
  };
  // The noise follows the first addend that has a profile for it.
  const leader = fixed.findIndex(({ noiseProfile }) => noiseProfile);
  const profile = fixed[leader]?.noiseProfile;
  return {
    diagonal({ size, each }, out) {
      const variances = new Float64Array(size);
      out.fill(0, 0, size);
      fixed.forEach((term, k) => {
        term.diagonal(each[k], variances);
        for (let row = 0; row < size; row++) out[row] += variances[row];
      });
    },
    fill(rows, columns, out, lower) {
      const { data, stride } = out;
      const width = columns.size;
      const end = (i: number) => (lower ? i + 1 : width);
      if (fixed.length === 0)
        for (let i = 0; i < rows.size; i++) data.fill(0, i * stride, i * stride + end(i));
      const own = new Float64Array(fixed.length > 1 ? rows.size * width : 0);
      for (const [k, term] of fixed.entries()) {
        term.fill(rows.each[k], columns.each[k], k === 0 ? out : { data: own, stride: width }, lower);
        for (let i = 0; k > 0 && i < rows.size; i++) addRun(data, i * stride, own, i * width, end(i));
      }
    },
    contract(rows, columns, weights, lower, gradient) {
      for (const [k, term] of fixed.entries())
        gather(k, gradient, (own) => term.contract(rows.each[k], columns.each[k], weights, lower, own));
    },
    noiseProfile: profile && {
      fill: ({ each }, out) => profile.fill(each[leader], out),
      contract: ({ each }, weights, gradient) =>
        gather(leader, gradient, (own) => profile.contract(each[leader], weights, own)),
    },
  };
}

/** The covariance of a sum of independent processes, of which there may be none. */
export function sumOfCovariances(addends: readonly Addend[], parameterCount: number): Covariance {
  const [first] = addends;
  const isAlone = addends.length === 1 && first.places.length === parameterCount;
  if (isAlone && first.places.every((place, k) => place === k)) return first.covariance;
  const sum: Covariance<PreparedSum> = {
    parameterCount,
    prepare: (sites) => ({
      size: sites.quantities.length,
      each: addends.map(({ covariance }) => covariance.prepare(sites)),
    }),
    at: (theta) => fixedSum(addends, theta),
  };
  if (addends.some(({ covariance }) => !covariance.precise)) return sum;
  sum.precise = (theta, rows, columns, Real) => {
    const own = ({ places }: Addend) => places.map((place) => theta[place]);
    const terms = addends.map(
      (addend) => addend.covariance.precise?.(own(addend), rows, columns, Real) ?? [],
    );
    return Array.from(rows.quantities, (_, i) =>
      Array.from(columns.quantities, (_, j) => Real.sum(0, ...terms.map((term) => term[i][j]))),
    );
  };
  return sum;
}
