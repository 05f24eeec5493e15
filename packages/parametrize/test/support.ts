import { readdirSync, readFileSync } from "node:fs";
import { applyToFunction } from "@weylgp/algebra";
import { rational, toNumber } from "@weylgp/rational";
import { parse } from "yaml";
import { deriveLaw, describeLaw } from "../src/index.js";

const EXAMPLES = new URL("../../../examples/", import.meta.url);

export function examplesIn(folder) {
  return readdirSync(new URL(folder, EXAMPLES)).map((file) => `${folder}/${file.replace(".yaml", "")}`);
}

export function example(name) {
  return parse(readFileSync(new URL(`${name}.yaml`, EXAMPLES), "utf8"));
}

export function described(problem) {
  return describeLaw(deriveLaw(problem));
}

const walls = (pairs) => pairs.map(([where, holds]) => ({ where, holds }));

/** A plane incompressible flow with walls given as [where, holds]. */
export function flow(pairs, rest = {}) {
  return {
    inputs: ["x", "y"],
    outputs: ["u", "v"],
    equations: ["Dx*u + Dy*v = 0"],
    boundaries: walls(pairs),
    ...rest,
  };
}

export function scalar(pairs, rest = {}) {
  return { inputs: ["x", "y"], outputs: ["f"], boundaries: walls(pairs), ...rest };
}

/** The value of a rational function, exact until the last step. */
export function at({ numerator, denominator }, point) {
  const value = ({ terms }) =>
    terms.reduce(
      (sum, { coefficient, exponents }) =>
        sum.add(point.reduce((term, x, i) => term.mul(rational(x).pow(exponents[i])), coefficient)),
      rational(0),
    );
  return toNumber(
    denominator.reduce(
      (quotient, { factor, power }) => quotient.div(value(factor).pow(power)),
      value(numerator),
    ),
  );
}

export function fieldAt(field, point) {
  return field.map((part) => at(part, point) + 0);
}

export function derivativeAt(operator, part, point) {
  return at(applyToFunction(part.numerator.ring.parse(operator), part), point);
}

/** Simpson's rule. */
export function integrate(f, from, to, steps = 200) {
  const h = (to - from) / steps;
  const weight = (k) => (k === 0 || k === steps ? 1 : 2 + 2 * (k % 2));
  return Array.from({ length: steps + 1 }, (_, k) => (weight(k) * f(from + k * h) * h) / 3).reduce(
    (a, b) => a + b,
  );
}

export function failure(problem) {
  try {
    return deriveLaw(problem).refusal;
  } catch (error) {
    return error;
  }
}
