// The numbers of a model, laid out as the Python runtime reads them.
import { type Factor, tabulateFunctions } from "@weylgp/kernel";
import { toNumber } from "@weylgp/rational";
import { type ClosedForm, type Field, groupBy, type Part, type Reading, readingsOf } from "../closed-form.js";
import type { Data } from "./literal.js";

/** The posterior covariance takes a dense factorization, for which more readings than this are of no use. */
export const MAX_READINGS = 20_000;

function factorTable(factor: Factor, theta: readonly number[]): Data {
  const values = (places: readonly number[]) => places.map((k) => theta[k]);
  return {
    type: factor.type,
    axes: factor.axes,
    variance: theta[factor.variance],
    lengthscale: values(factor.lengthscales),
    ...("nu" in factor && { nu: factor.nu }),
    ...("alpha" in factor && { alpha: theta[factor.alpha] }),
    ...("periods" in factor && { period: values(factor.periods) }),
  };
}

function partTable({ covariance, theta, windows, mean, modes }: Part): Data {
  const { kernel, quantities, box } = covariance.definition;
  const { rows, weights } = covariance.expansion;
  const functions = [...covariance.expansion.functions];
  const numbered = (field: Field) => quantities.map(({ name }) => functions.push(field[name]) - 1);
  const fields = {
    mean: numbered(mean),
    modes: modes.map(({ field, variance, coefficient }) => ({
      field: numbered(field),
      variance,
      coefficient,
    })),
  };
  const { centre, scale, polynomials, quotients } = tabulateFunctions(functions, box);
  return {
    kernel: kernel.terms.map((factors) => factors.map((factor) => factorTable(factor, theta))),
    weights: weights.map(toNumber),
    operators: rows.map((terms) =>
      terms.map(({ latent, orders, coefficient }) => [
        latent,
        orders,
        coefficient.map(({ count, factors }) => [count, factors]),
      ]),
    ),
    ...fields,
    windows: windows.map(({ input, at, width }) => [kernel.inputs.indexOf(input), at, width]),
    functions: quotients.map(({ numerator, denominator }) => [
      numerator,
      denominator.map(({ factor, power }) => [factor, power]),
    ]),
    centre,
    scale,
    polynomials: polynomials.map((terms) => terms.map(({ powers, high, low }) => [powers, high, low])),
  };
}

/** For each quantity that is read: its number, the coordinates of its points one after another, and their values. */
function byQuantity(readings: readonly Reading[]): Data {
  return groupBy(readings, ({ quantity }) => quantity).map((group) => [
    group[0].quantity,
    group.flatMap(({ point }) => point),
    group.map(({ value }) => value),
  ]);
}

/** Each constant of the module, with the comment that explains it. */
export function tables({ inputs, quantities, parts, readings, expansion }: ClosedForm) {
  const { definition } = parts[0].covariance;
  const basis = "basis" in expansion ? expansion.basis : undefined;
  const constants: [name: string, comment: string, data: Data][] = [
    ["INPUTS", "The coordinates of a point, in order.", inputs],
    ["QUANTITIES", "The outputs, then the derived quantities.", quantities],
    [
      "_AXES",
      "Which input each axis of the tables below is.",
      definition.kernel.inputs.map((name) => inputs.indexOf(name)),
    ],
    [
      "_ROWS",
      "The quantities as the tables below number them.",
      definition.quantities.map(({ name }) => name),
    ],
    [
      "_PARTS",
      `The process is a sum of independent parts, windows * (mean + operators(latent processes) + weighted modes).
kernel: a sum of products. weights: what multiplies it for each latent process.
operators: for each quantity, terms [latent process, derivative, sum of [count, product of functions]].
functions: [numerator, [[factor, power], ...]], made of polynomials.
polynomials: terms [powers, coefficient, its rounding error] in (x - centre) / scale.`,
      parts.map(partTable),
    ],
    [
      "_WEIGHTS",
      "[quantity, points, weights]: the posterior mean adds these multiples of the covariance with each.",
      "sites" in expansion
        ? byQuantity(readingsOf(expansion.sites, expansion.weights).filter(({ value }) => value !== 0))
        : [],
    ],
    [
      "_SERIES",
      "The posterior mean of the latent processes as a Fourier series, if it was found as one.",
      basis
        ? {
            lower: basis.box.lower,
            upper: basis.box.upper,
            fundamentals: basis.fundamentals,
            waves: basis.waves,
            weights: Array.from(expansion.weights),
          }
        : null,
    ],
    [
      "_READINGS",
      `[quantity, points, noise variances] of the data, if there are at most ${MAX_READINGS} readings.`,
      readings.noise.length <= MAX_READINGS ? byQuantity(readingsOf(readings.sites, readings.noise)) : null,
    ],
  ];
  return constants;
}
