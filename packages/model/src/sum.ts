import type { Covariance } from "@weylgp/gp";

/** The covariance of a sum of independent processes. Its θ is theirs, one after another. */
export function sumOfCovariances(
  terms: readonly Covariance[],
): Covariance<{ size: number; each: unknown[] }> {
  const starts = [0];
  for (const [index, term] of terms.entries()) starts.push(starts[index] + term.parameterCount);
  return {
    parameterCount: starts[terms.length],
    prepare: (sites) => ({ size: sites.quantities.length, each: terms.map((term) => term.prepare(sites)) }),
    at(theta) {
      const fixed = terms.map((term, k) => term.at(theta.slice(starts[k], starts[k + 1])));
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
          const block = { data: new Float64Array(rows.size * columns.size), stride: columns.size };
          fixed.forEach((term, k) => {
            term.fill(rows.each[k], columns.each[k], k === 0 ? out : block, lower);
            for (let i = 0; k > 0 && i < rows.size; i++) {
              const end = lower ? i + 1 : columns.size;
              for (let j = 0; j < end; j++) out.data[i * out.stride + j] += block.data[i * block.stride + j];
            }
          });
        },
        contract(rows, columns, weights, lower, gradient) {
          fixed.forEach((term, k) => {
            term.contract(
              rows.each[k],
              columns.each[k],
              weights,
              lower,
              gradient.subarray(starts[k], starts[k + 1]),
            );
          });
        },
      };
    },
  };
}
