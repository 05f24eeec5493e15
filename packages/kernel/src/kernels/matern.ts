import { type Rational, rational } from "@weylgp/rational";
import type { Decimal } from "decimal.js";
import type { FactorBase } from "../base/descriptor.js";
import { type Density, radialKernel } from "../base/radial.js";
import type { Profile } from "../base/radial-table.js";
import { decay, multiplyAdd, type Strip, scale, strip } from "../base/strip.js";
import { rising } from "../precise/radial.js";

export interface MaternFactor extends FactorBase {
  readonly type: "matern";
  readonly nu: number;
}

const DEFAULT_NU = 2.5;
/** Long before this it is the squared exponential for all purposes, and each order costs a pass. */
const MAX_NU = 100.5;

/**
 * Beyond n = ν, Matérn's φ⁽ⁿ⁾ has a pole at distance 0. Derivatives that exist multiply it by enough offsets to vanish
 * there, so where it is this large, 0 gives the limit.
 */
const POLE = 1e200;

/**
 * For ν = p + ½, the constants cₙ in (−1)ⁿ φ⁽ⁿ⁾ = cₙ·m(p − n) up to n = p, and cₙ·m(j)/z^(2j + 1) for n = p + 1 + j.
 * Here z² = 4νs, and m(j) is the Matérn correlation z^μ K_μ(z)/(its value at 0) for μ = j + ½. They follow from
 * (z^μ K_μ)′ = −z^μ K_(μ−1) and K_(−μ) = K_μ (DLMF 10.29.4 and 10.27.3).
 */
function maternConstants(p: number, count: number): number[] {
  const constants = [1];
  for (let n = 1; n < count; n++) {
    const step = n <= p ? 1 / (2 * (p - n) + 1) : Math.max(1, 2 * (n - p) - 3);
    constants.push(constants[n - 1] * (2 * p + 1) * step);
  }
  return constants;
}

function roots(z: Strip, factor: number, s: Strip, count: number): void {
  for (let q = 0; q < count; q += 2) {
    z[q] = Math.sqrt(factor * s[q]);
    z[q + 1] = Math.sqrt(factor * s[q + 1]);
  }
}

function nextCorrelation(
  out: Strip,
  last: Strip,
  weight: number,
  z: Strip,
  before: Strip,
  count: number,
): void {
  for (let q = 0; q < count; q++) {
    const x = z[q];
    out[q] = last[q] + weight * x * x * before[q];
  }
}

/** Moves `pole` to the next odd power of 1/z, and writes constant·m·pole. */
function nextPole(
  out: Strip,
  constant: number,
  m: Strip,
  pole: Strip,
  isFirst: boolean,
  z: Strip,
  count: number,
): void {
  for (let q = 0; q < count; q++) {
    const x = z[q];
    const power = isFirst ? 1 / x : pole[q] / (x * x);
    pole[q] = power;
    out[q] = power < POLE ? constant * m[q] * power : 0;
  }
}

function profile({ variance, nu }: MaternFactor): Profile {
  const p = nu - 0.5;
  let constants = [1];
  const z = strip();
  const correlations = Array.from({ length: p + 1 }, strip);
  const pole = strip();
  return (theta, s, out, count) => {
    // A table for a quantity of which only the mean is wanted goes beyond n = 2ν.
    if (constants.length < out.length) constants = maternConstants(p, out.length);
    while (correlations.length < out.length - p - 1) correlations.push(strip());
    roots(z, 4 * nu, s, count);
    decay(correlations[0], theta[variance], z, count);
    if (correlations.length > 1) multiplyAdd(correlations[1], z, correlations[0], 1, correlations[0], count);
    for (let j = 2; j < correlations.length; j++) {
      const weight = 1 / ((2 * j - 1) * (2 * j - 3));
      nextCorrelation(correlations[j], correlations[j - 1], weight, z, correlations[j - 2], count);
    }
    for (let n = 0; n < out.length; n++) {
      if (n <= p) scale(out[n], constants[n], correlations[p - n], count);
      else nextPole(out[n], constants[n], correlations[n - p - 1], pole, n === p + 1, z, count);
    }
  };
}

function maternDensity(nu: number, dimension: number, square: number): Density {
  // Γ(ν + d/2)/Γ(ν), starting for odd d from Γ(1)/Γ(½).
  const half = (dimension % 2) / 2;
  let ratio = half > 0 ? 1 / Math.sqrt(Math.PI) : 1;
  for (let x = 0.5; half > 0 && x < nu; x++) ratio *= (x + 0.5) / x;
  for (let x = nu + half; x < nu + dimension / 2; x++) ratio *= x;
  const exponent = nu + dimension / 2;
  return {
    value: ((2 * Math.PI) / nu) ** (dimension / 2) * ratio * (1 + square / (2 * nu)) ** -exponent,
    bySquare: -exponent / (2 * nu + square),
  };
}

/** z^μ K_μ(z)·e^z·√(2/π) for μ = j + ½ of either sign (DLMF 10.49.12). */
function bessel(Real: Decimal.Constructor, j: number, z: Decimal): Decimal {
  const n = j < 0 ? -j - 1 : j;
  const terms = Array.from({ length: n + 1 }, (_, k) =>
    z.pow(j - k).mul(String(rising(n - k + 1, n + k) / (rising(1, k) << BigInt(k)))),
  );
  return Real.sum(...terms);
}

/** (−1)ⁿφ⁽ⁿ⁾ over e^−z, as the coefficients of z^p, z^(p − 1), …, z^(p − n), …: each is −(2ν/z)·d/dz of the last. */
function polynomialPart(p: number, level: number): Rational[] {
  let coefficients = [rational(1n)];
  for (let k = 0; k < p; k++)
    coefficients.unshift(coefficients[0].mul(2 * (p - k)).div((k + 1) * (2 * p - k)));
  for (let n = 0; n < level; n++) {
    const last = coefficients;
    coefficients = [...last, rational(0n)].map((c, j) =>
      c.sub(last[j - 1]?.mul(p - n - j + 1) ?? 0).mul(2 * p + 1),
    );
  }
  return coefficients;
}

const PYTHON = `
p = int(factor["nu"])

def profile(s):
    z = np.sqrt(4 * factor["nu"] * s)
    # m[j] is the Matern correlation with nu = j + 1/2, as a function of z.
    m = [np.exp(-z), (1 + z) * np.exp(-z)]
    for j in range(2, p + 1):
        m.append(m[-1] + z * z * m[-2] / ((2 * j - 1) * (2 * j - 3)))

    def level(n):
        steps = [1 / (2 * (p - k) + 1) if k <= p else max(1, 2 * (k - p) - 3) for k in range(1, n + 1)]
        constant = math.prod((2.0 * p + 1) * step for step in steps)
        if n <= p:
            return constant * m[p - n]
        # The pole at distance 0 meets enough offsets to vanish.
        power = z ** (2 * (n - p) - 1)
        return constant * m[n - p - 1] / np.where(power > 1e-200, power, np.inf)

    return level

return _radial(factor, offsets, profile)`;

export const matern = radialKernel<MaternFactor>({
  type: "matern",
  read({ spec: { nu = DEFAULT_NU }, invalid }) {
    if (nu % 1 === 0.5 && nu <= MAX_NU) return { nu };
    throw invalid("nu", `nu must be a half-integer from 0.5 to ${MAX_NU}, but is ${nu}.`);
  },
  settings: ({ nu }) => ({ nu }),
  tooRough: ({ nu }, order) =>
    order < nu
      ? undefined
      : {
          key: "nu",
          subject: `The Matérn kernel with nu = ${nu}`,
          limit: `only those of order below nu exist. The smallest that works is nu = ${order + 0.5}.`,
        },
  profile,
  density:
    ({ nu, axes }) =>
    (square) =>
      maternDensity(nu, axes.length, square),
  preciseProfile({ nu }, { Real }, s) {
    const p = nu - 0.5;
    const z = s.mul(4 * nu).sqrt();
    const scale = Real.exp(z.neg()).div(bessel(Real, p, new Real(0)));
    // At distance 0, the poles beyond n = p meet enough zero offsets to vanish.
    return (n) => (n > p && z.isZero() ? z : scale.mul(Real.pow(-2 * nu, n)).mul(bessel(Real, p - n, z)));
  },
  latex({ variance, nu }, theta, n, { distance, polynomial, product }) {
    const [p, z] = [nu - 0.5, distance(rational(2 * nu))];
    const coefficients = polynomialPart(p, n).map((c) => c.mul(rational(theta[variance])));
    return product([polynomial(coefficients, z, p - n), `\\mathrm{e}^{-${z}}`]);
  },
  python: PYTHON,
});
