import type { Rational } from "@weylgp/rational";
import { ZERO } from "./polynomials.js";

/** For each input, its range if the problem gives one. */
export type Domain = readonly (readonly [Rational, Rational] | undefined)[];

/** 0 along an input that has no range. */
export function domainCentre(domain: Domain): Rational[] {
  return domain.map((range) => (range ? range[0].add(range[1]).div(2) : ZERO));
}
