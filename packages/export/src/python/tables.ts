// The numbers of a model, laid out as the Python runtime reads them.
import type { Factor, FourierBasis } from "@weylgp/kernel";
import { descriptorOf } from "@weylgp/kernel/internal";
import { toNumber } from "@weylgp/rational";
import { input } from "@weylgp/smooth";
import {
  groupBy,
  type Member,
  type NamedFunctions,
  type Part,
  type Reading,
  readingsOf,
  type Splines,
} from "../closed-form.js";
import { inputsOf, resolverOf } from "../functions.js";
import { graphTable } from "./graph.js";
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
    ...descriptorOf(factor).settings?.(factor, theta),
  };
}

function partTable(part: Part): Data {
  const { covariance, theta, windows, mean, modes } = part;
  const { kernel, quantities, warp, box } = covariance.definition;
  const { factors, rows, weights } = covariance.expansion;
  const resolve = resolverOf(part);
  const listed = (field: NamedFunctions) => quantities.map(({ name }) => field[name]);
  const coordinates = warp?.coordinates ?? kernel.inputs.map((_, axis) => input(axis));
  const all = [...factors, ...coordinates, ...listed(mean), ...modes.flatMap(({ field }) => listed(field))];
  const { table, numberOf } = graphTable(all.map(resolve), box);
  const numbered = (functions: typeof all) => functions.map((f) => numberOf(resolve(f)));
  return {
    kernel: kernel.terms.map((own) => own.map((factor) => factorTable(factor, theta))),
    coordinates: numbered([...coordinates]),
    weights: weights.map(toNumber),
    operators: rows.map((terms) =>
      terms.map(({ latent, orders, coefficient }) => [
        latent,
        orders,
        coefficient.map((product) => [product.count, numbered(product.factors.map((k) => factors[k]))]),
      ]),
    ),
    mean: numbered(listed(mean)),
    modes: modes.map(({ field, variance, coefficient }) => ({
      field: numbered(listed(field)),
      variance,
      coefficient,
    })),
    windows: windows.map((window) => [inputsOf(part).indexOf(window.input), window.at, window.width]),
    ...table,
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

function seriesTable(
  { box: { lower, upper }, fundamentals, waves }: FourierBasis,
  weights: Float64Array,
): Data {
  return { lower, upper, fundamentals, waves, weights: Array.from(weights) };
}

function splineTable({ degree, knots, coefficients }: Splines): Data {
  return { degree, knots, coefficients: coefficients.map((own) => Array.from(own)) };
}

function memberTable({ weight, inflation = 1, parts, readings, expansion }: Member): Data {
  const terms = "sites" in expansion ? readingsOf(expansion.sites, expansion.weights) : [];
  const hasCovariance = readings.noise.length <= MAX_READINGS && !("splines" in expansion);
  return {
    weight,
    inflation,
    parts: parts.map(partTable),
    weights: byQuantity(terms.filter(({ value }) => value !== 0)),
    series: "basis" in expansion ? seriesTable(expansion.basis, expansion.weights) : null,
    splines: "splines" in expansion ? splineTable(expansion.splines) : null,
    readings: hasCovariance ? byQuantity(readingsOf(readings.sites, readings.noise)) : null,
  };
}

const MEMBERS = `The model is a mixture of these Gaussian processes, each with its weight.
inflation: what multiplies its posterior covariance.
weights: [quantity, points, weights]; the posterior mean adds these multiples of the covariance with each.
series: the posterior mean of the latent processes as a Fourier series, if it was found as one.
splines: the same as tensor products of B-splines, in which case the kernel below is not used.
readings: [quantity, points, noise variances] of the data, if there are at most ${MAX_READINGS} readings.
parts: independent summands, windows * (mean + operators(latent processes) + weighted modes), with
    kernel: a sum of products, of the functions that coordinates lists. weights: its factor for each latent process.
    operators: for each quantity, terms [latent process, derivative, sum of [count, product of functions]].
    functions: each is made of earlier ones, or is ["rational", numerator, [[factor, power], ...]] of polynomials.
    polynomials: terms [powers, coefficient, its rounding error] in (x - centre) / scale.`;

/** Each constant of the module, with the comment that explains it. */
export function tables(members: readonly Member[]): [name: string, comment: string, data: Data][] {
  const [{ inputs, quantities, parts }] = members;
  const rows = parts[0].covariance.definition.quantities.map(({ name }) => name);
  return [
    ["INPUTS", "The coordinates of a point, in order.", inputs],
    ["QUANTITIES", "The outputs, then the derived quantities.", quantities],
    [
      "_AXES",
      "Which input each axis of the tables below is.",
      inputsOf(parts[0]).map((name) => inputs.indexOf(name)),
    ],
    ["_ROWS", "The quantities as the tables below number them.", rows],
    ["_MEMBERS", MEMBERS, members.map(memberTable)],
  ];
}
