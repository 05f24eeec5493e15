import type { RationalFunction } from "@weylgp/algebra";
import { toNumber } from "@weylgp/rational";
import {
  apply,
  type Box,
  constant,
  fromRational,
  jetOf,
  power,
  product,
  type Smooth,
  sum,
} from "@weylgp/smooth";
import { ONE, whole } from "../polynomials.js";
import { rebuild, variablesIn } from "./calculus.js";
import {
  type AtomPower,
  asRationalFunction,
  fault,
  formulaOf,
  numberIn,
  raise,
  type SmoothFormula,
  termOf,
} from "./formula.js";

/** The formula as a function of its ring's variables. A `box` around the points keeps digits far from the origin. */
export function toSmooth(f: SmoothFormula, box?: Box): Smooth {
  const atoms = new Map<string, Smooth>();
  const factorOf = ({ atom, power: exponent }: AtomPower): Smooth => {
    const own =
      atoms.get(atom.key) ??
      (atom.kind === "pi"
        ? constant(Math.PI)
        : atom.kind === "base"
          ? convert(atom.of)
          : apply(atom.kind, convert(atom.of)));
    atoms.set(atom.key, own);
    return power(own, toNumber(exponent));
  };
  const convert = ({ terms }: SmoothFormula): Smooth =>
    sum(
      ...terms.map(({ coefficient, factors }) =>
        product(fromRational(coefficient, box), ...factors.map(factorOf)),
      ),
    );
  return convert(f);
}

export function evaluatorOf(f: SmoothFormula): (point: ArrayLike<number>) => number {
  const jet = jetOf(toSmooth(f), f.ring.variables.length, 0);
  return (point) => jet(point)[0];
}

/** The value of a formula without variables. */
export function constantOf(f: SmoothFormula): number | undefined {
  if (variablesIn(f).length > 0) return undefined;
  const value = evaluatorOf(f)(f.ring.variables.map(() => 0));
  if (Number.isFinite(value)) return value;
  throw fault(
    "not-a-number",
    "This has no finite real value. Check the arguments of roots, logarithms and exponentials.",
  );
}

/** With the nearest double in the place of each irrational constant. Powers of π stay powers of one number. */
export function rounded(f: SmoothFormula): SmoothFormula {
  const { ring } = f;
  return rebuild(f, ring, formulaOf, ({ atom, power }) => {
    const isWhole = power.d === 1n;
    const value = constantOf(termOf(whole(ring.one), [{ atom, power: isWhole ? ONE : power }]));
    return value === undefined ? undefined : raise(numberIn(ring, value), isWhole ? power : ONE);
  });
}

/** The formula as a rational function, if it is one once its irrational constants are rounded. */
export function roundedToRational(f: SmoothFormula): RationalFunction | undefined {
  return asRationalFunction(f) ?? asRationalFunction(rounded(f));
}
