// A radial kernel is φ(s) with s = ½ Σ (rᵢ/ℓᵢ)². Its profile gives φ, φ′, φ″, … from one exponential.
import type { RadialFactor } from "./kernel.js";
import { decay, type Strip, strip } from "./strip.js";

/** Writes (−1)ⁿ φ⁽ⁿ⁾(s), which is never negative, to `out[n]`. */
export type Profile = (theta: readonly number[], s: Strip, out: readonly Strip[], count: number) => void;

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
function maternConstants(p: number): number[] {
  const constants = [1];
  for (let n = 1; n <= 2 * p + 1; n++) {
    const step = n <= p ? 1 / (2 * (p - n) + 1) : Math.max(1, 2 * (n - p) - 3);
    constants.push(constants[n - 1] * (2 * p + 1) * step);
  }
  return constants;
}

function matern(variance: number, nu: number): Profile {
  const p = nu - 0.5;
  const constants = maternConstants(p);
  const z = strip();
  const correlations = Array.from({ length: p + 1 }, strip);
  const pole = strip();
  return (theta, s, out, count) => {
    for (let q = 0; q < count; q++) z[q] = Math.sqrt(4 * nu * s[q]);
    const first = correlations[0];
    decay(first, theta[variance], z, count);
    for (let j = 1; j <= p; j++) {
      const next = correlations[j];
      const last = correlations[j - 1];
      if (j === 1) {
        for (let q = 0; q < count; q++) next[q] = (1 + z[q]) * last[q];
      } else {
        const before = correlations[j - 2];
        const weight = 1 / ((2 * j - 1) * (2 * j - 3));
        for (let q = 0; q < count; q++) next[q] = last[q] + weight * z[q] * z[q] * before[q];
      }
    }
    for (let n = 0; n < out.length; n++) {
      const target = out[n];
      const constant = constants[n];
      const m = correlations[n <= p ? p - n : n - p - 1];
      if (n <= p) {
        for (let q = 0; q < count; q++) target[q] = constant * m[q];
        continue;
      }
      if (n === p + 1) for (let q = 0; q < count; q++) pole[q] = 1 / z[q];
      else for (let q = 0; q < count; q++) pole[q] /= z[q] * z[q];
      for (let q = 0; q < count; q++) target[q] = pole[q] < POLE ? constant * m[q] * pole[q] : 0;
    }
  };
}

function rationalQuadratic(variance: number, alpha: number): Profile {
  const exponent = strip();
  return (theta, s, out, count) => {
    const a = theta[alpha];
    for (let q = 0; q < count; q++) exponent[q] = a * Math.log1p(s[q] / a);
    decay(out[0], theta[variance], exponent, count);
    for (let n = 1; n < out.length; n++) {
      const target = out[n];
      const last = out[n - 1];
      const rising = a + (n - 1);
      for (let q = 0; q < count; q++) target[q] = (last[q] * rising) / (a + s[q]);
    }
  };
}

export function profile(factor: RadialFactor): Profile {
  if (factor.type === "matern") return matern(factor.variance, factor.nu);
  if (factor.type === "rational-quadratic") return rationalQuadratic(factor.variance, factor.alpha);
  return (theta, s, out, count) => decay(out[0], theta[factor.variance], s, count);
}

/** The rational quadratic's `values`, differentiated by log α. */
export function alphaProfile(
  alpha: number,
  s: Strip,
  values: readonly Strip[],
  out: readonly Strip[],
  count: number,
): void {
  for (let q = 0; q < count; q++) {
    const share = s[q] / (alpha + s[q]);
    let slope = alpha * (share - Math.log1p(s[q] / alpha));
    for (let n = 0; n < out.length; n++) {
      out[n][q] = slope * values[n][q];
      slope += share - n / (alpha + n);
    }
  }
}
