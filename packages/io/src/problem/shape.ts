// The one description of a problem's shape: validation and the JSON Schema both come from it.
import * as z from "zod/mini";
import { limits } from "../limits.js";
import type { KernelSpec, Problem } from "./problem.js";

export const descriptions = z.registry<{ description: string }>();

function described<T extends z.ZodMiniType>(description: string, shape: T): T {
  const copy = shape.clone();
  descriptions.add(copy, { description });
  return copy;
}
const optional = <T extends z.ZodMiniType>(description: string, shape: T) =>
  z.optional(described(description, shape));
const convert = <T extends z.ZodMiniType, R>(shape: T, change: (value: z.output<T>) => R) =>
  z.pipe(shape, z.transform(change));

const filled = <T extends z.ZodMiniType>(item: T) => z.array(item).check(z.minLength(1));
const oneOrMany = <T extends z.ZodMiniType>(item: T, many: z.ZodMiniType<z.output<T>[]> = z.array(item)) =>
  z.union([many, convert(item, (lone) => [lone])]);
const byName = <T extends z.ZodMiniType>(value: T) =>
  convert(
    z.record(z.string(), value),
    (map): Record<string, z.output<T>> => Object.setPrototypeOf(map, null),
  );

const positive = z.number().check(z.positive());
const whole = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const expression = convert(z.union([z.string().check(z.minLength(1)), z.number()]), String);
const expressions = oneOrMany(expression, filled(expression));
const names = oneOrMany(z.string(), filled(z.string()).check(z.maxLength(limits.names)));
const perInput = z.union([positive, filled(positive), byName(positive)]);
const deviation = z.number().check(z.gte(0));

const baseKernel = {
  inputs: optional("The inputs that this kernel varies with; all, if left out.", names),
  lengthscale: optional("One number, one for each input, or a map by input. Learned if left out.", perInput),
  variance: optional("The variance of each latent process. Learned if left out.", positive),
};

const kernelMap: z.ZodMiniType<KernelSpec> = z.discriminatedUnion("type", [
  z.strictObject({
    type: described(
      "The default: infinitely smooth.",
      z._default(z.literal("squared-exponential"), "squared-exponential"),
    ),
    ...baseKernel,
  }),
  z.strictObject({
    type: described("Finitely smooth, for rough fields.", z.literal("matern")),
    ...baseKernel,
    nu: optional("The smoothness: a half-integer above the order of the parametrization.", positive),
  }),
  z.strictObject({
    type: described("Smooth, with a mixture of length scales.", z.literal("rational-quadratic")),
    ...baseKernel,
    alpha: optional("The smaller, the wider the mixture of length scales. Learned if left out.", positive),
  }),
  z.strictObject({
    type: described("Repeats along its inputs.", z.literal("periodic")),
    ...baseKernel,
    period: optional("One number, one for each input, or a map by input. Learned if left out.", perInput),
  }),
  z.strictObject({
    type: described("The sum of the terms.", z.literal("sum")),
    terms: described("The kernels to add.", filled(z.lazy(() => kernelMap))),
  }),
  z.strictObject({
    type: described("The product of the factors.", z.literal("product")),
    factors: described("The kernels to multiply.", filled(z.lazy(() => kernelMap))),
  }),
]);
const kernelName = convert(
  z.enum(["squared-exponential", "matern", "rational-quadratic", "periodic"]),
  (type) => ({ type }),
);

const boundary = z.strictObject({
  where: described("A polynomial equation such as x^2 + y^2 = 1, or a list that must all hold.", expressions),
  holds: described(
    "A linear condition such as u = 1, or a list. Short forms: Dn*f, normal(u, v), tangential(u, v), slip, no-slip.",
    expressions,
  ),
  order: optional("The order to which the conditions vanish on the wall; 1 if left out.", whole(1, 32)),
});

export const problemShape = z.strictObject({
  version: optional("The version of the file format.", z.literal(1)),
  inputs: described("The coordinates. An input x has the derivative Dx.", names),
  outputs: described("The components of the field.", names),
  parameters: optional("Exact constants by name: 9.81 is 981/100.", byName(expression)),
  domain: optional(
    "The range [low, high] of inputs, for plots and grids.",
    byName(z.tuple([z.number(), z.number()])),
  ),
  region: optional(
    "Polynomial inequalities that hold where the field lives. They mask plots and orient normals.",
    oneOrMany(z.string()),
  ),
  equations: optional(
    "Equations that are linear in the outputs, such as Dx*u + Dy*v = 0.",
    oneOrMany(expression),
  ),
  boundaries: optional("Walls, lines or points, and what holds on each.", oneOrMany(boundary)),
  mean: optional("A particular solution, by output. Checked if given, found if not.", byName(expression)),
  modes: optional(
    "Solutions that the parametrization misses: auto (default), none, or a list shaped like mean.",
    z.union([z.enum(["auto", "none"]), z.array(byName(expression))]),
  ),
  derived: optional(
    "Linear operators on the outputs, by name. They are observed and predicted like outputs.",
    byName(expression),
  ),
  parametrization: optional(
    "Your own parametrization, a row for each output. It is certified.",
    filled(expressions),
  ),
  weights: optional("A weight for each column of your own parametrization.", filled(positive)),
  restrict: optional("Keep only the controllable part of the system.", z.literal("controllable")),
  collocation: optional(
    "Impose the equations only at points, which is approximate: true, their number, or a list of them.",
    z.union([z.boolean(), whole(1, limits.rows), filled(byName(z.number()))]),
  ),
  kernel: optional("The covariance of the latent processes.", z.union([kernelMap, kernelName])),
  noise: optional(
    "The standard deviation of readings: one, one for each output, or a map by name. Learned if left out.",
    z.union([deviation, filled(deviation), byName(deviation)]),
  ),
  modeVariance: optional("The variance of the modes' weights. Learned if left out.", deviation),
  background: optional(
    "Whether to learn a constant background where constants satisfy the constraints.",
    z.enum(["auto", "none"]),
  ),
  solver: optional("How the posterior is computed.", z.enum(["auto", "dense", "low-rank", "basis"])),
  precision: optional("Decimal digits to compute with; for small problems.", whole(16, 300)),
  budget: optional(
    "Where the algebra gives up.",
    z.strictObject({
      seconds: optional("The longest time.", positive),
      terms: optional("The most terms held at once.", positive),
    }),
  ),
  seed: optional("Seeds the restarts of a fit.", whole(0, 2 ** 32 - 1)),
  observations: optional(
    "Readings: every input, and any outputs or derived quantities. NAME_sd is a reading's own noise; null is not observed.",
    z.array(byName(z.nullable(z.number()))),
  ),
  columns: optional(
    "Where a data file's headers differ: a header or column number by name. With no header, the names in order.",
    z.union([byName(z.union([z.string(), whole(1, limits.columns)])), filled(z.string())]),
  ),
}) satisfies z.ZodMiniType<Problem>;
