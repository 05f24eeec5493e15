// The periodic kernel is variance·exp(Σ ψᵢ(rᵢ)) with ψ(r) = −2 sin²(πr/p)/ℓ² = (cos(2πr/p) − 1)/ℓ².
// As ∂ᵢk = ψᵢ′k, every derivative is a Leibniz sum of lower ones.

import { along, binomial, memoize, type Orders, raise, total } from "@weylgp/smooth/internal";
import type { Decimal } from "decimal.js";
import type {
  BaseKernel,
  Coefficient,
  FactorBase,
  Lattice,
  PreciseDerivatives,
  PreciseOffset,
} from "../base/descriptor.js";
import { addProduct, clear, decay, dot, dot3, type Strip, strip, ZERO } from "../base/strip.js";
import { type DerivativeTable, type Pairs, valuesFor } from "../base/table.js";

export interface PeriodicFactor extends FactorBase {
  readonly type: "periodic";
  readonly periods: readonly number[];
}

/** count·(a derivative of ψ)·(a derivative of k) */
interface LeibnizTerm {
  readonly count: number;
  readonly psi: Strip;
  readonly lower: Strip;
}

class PeriodicTable implements DerivativeTable {
  readonly values: readonly Strip[];
  readonly #kernel: Strip;
  readonly #exponent = strip();
  readonly #offsets: Strip[];
  /** For each axis: ψ, ψ′, ψ″, … */
  readonly #psi: Strip[][];
  readonly #steps: { out: Strip; summands: LeibnizTerm[] }[] = [];
  /** For each axis and derivative γ: ∂^(γ + eᵢ) k, and ∂^γ(ψᵢk). */
  readonly #gradients: { higher: Strip; byLength: LeibnizTerm[] }[][];

  constructor(
    private readonly factor: PeriodicFactor,
    private readonly list: readonly Orders[],
    withGradient: boolean,
  ) {
    const { axes } = factor;
    const { values, home } = valuesFor(list, axes);
    this.values = values;
    this.#kernel = home(axes.map(() => 0));
    this.#offsets = axes.map(strip);
    this.#psi = axes.map(() => [strip(), strip(), strip()]);
    /** ∂^γ(ψᵢ⁽ⁿ⁾ k) */
    const timesPsi = (orders: Orders, place: number, n: number): LeibnizTerm[] => {
      const [axis, psi] = [axes[place], this.#psi[place]];
      while (psi.length <= orders[axis] + n) psi.push(strip());
      return Array.from({ length: orders[axis] + 1 }, (_, j) => ({
        count: binomial(orders[axis], j),
        psi: psi[j + n],
        lower: derivative(raise(orders, axis, -j)),
      }));
    };
    const derivative = memoize((orders): Strip => {
      if (along(orders, axes) < total(orders)) return ZERO;
      const place = axes.findIndex((axis) => orders[axis] > 0);
      if (place < 0) return this.#kernel;
      const step = {
        summands: timesPsi(raise(orders, axes[place], -1), place, 1),
        out: home(axes.map((axis) => orders[axis])),
      };
      this.#steps.push(step);
      return step.out;
    });
    for (const orders of list) derivative(orders);
    this.#gradients = (withGradient ? axes : []).map((axis, place) =>
      list.map((orders) => ({
        higher: derivative(raise(orders, axis, 1)),
        byLength: timesPsi(orders, place, 0),
      })),
    );
  }

  evaluate({ theta, point, others, count }: Pairs): void {
    const { axes, lengthscales, periods, variance } = this.factor;
    const exponent = this.#exponent;
    clear(exponent, count);
    for (let i = 0; i < axes.length; i++) {
      const [x, from, offsets, psi] = [point[axes[i]], others[axes[i]], this.#offsets[i], this.#psi[i]];
      const period = theta[periods[i]];
      const depth = theta[lengthscales[i]] ** -2;
      const omega = (2 * Math.PI) / period;
      const [value, slope, curvature] = psi;
      for (let q = 0; q < count; q++) {
        offsets[q] = x - from[q];
        // The remainder is exact, so that no accuracy is lost over many periods.
        const half = 0.5 * omega * (offsets[q] % period);
        const sine = Math.sin(half);
        value[q] = -2 * depth * sine * sine;
        slope[q] = -2 * depth * omega * sine * Math.cos(half);
        curvature[q] = -omega * omega * (depth + value[q]);
        exponent[q] -= value[q];
      }
      for (let n = 3; n < psi.length; n++) {
        for (let q = 0; q < count; q++) psi[n][q] = -omega * omega * psi[n - 2][q];
      }
    }
    decay(this.#kernel, theta[variance], exponent, count);
    for (const { out, summands } of this.#steps) {
      clear(out, count);
      for (const summand of summands) addProduct(out, summand.count, summand.psi, summand.lower, count);
    }
  }

  /** ∂k/∂log ℓᵢ = −2ψᵢk, and a period stretches its input as a radial kernel's length scale does. */
  contract(
    { count }: Pairs,
    adjoints: readonly Strip[],
    gradient: Float64Array,
    byOffset?: readonly Strip[],
  ): void {
    const { axes, lengthscales, periods, variance } = this.factor;
    for (let k = 0; k < this.values.length; k++) {
      const whole = dot(adjoints[k], this.values[k], count);
      gradient[variance] += whole;
      for (let i = 0; i < axes.length; i++) {
        const { higher, byLength } = this.#gradients[i][k];
        if (byOffset) addProduct(byOffset[axes[i]], 1, adjoints[k], higher, count);
        gradient[periods[i]] -=
          this.list[k][axes[i]] * whole + dot3(adjoints[k], this.#offsets[i], higher, count);
        for (const summand of byLength) {
          gradient[lengthscales[i]] -=
            2 * summand.count * dot3(adjoints[k], summand.psi, summand.lower, count);
        }
      }
    }
  }
}

/** No basis has this many along one input, so a series that needs more may be cut off. */
const MAX_HARMONICS = 2 ** 18;

/** e^−κ Iₙ(κ) for n = 0, 1, … while it matters, by Miller's backward recurrence for the ratios (DLMF 3.6). */
function besselWeights(kappa: number): number[] {
  const ratios = new Array<number>(Math.min(MAX_HARMONICS, Math.ceil(40 + 14 * Math.sqrt(kappa)))).fill(0);
  for (let n = ratios.length - 2; n > 0; n--) ratios[n] = 1 / ((2 * n) / kappa + ratios[n + 1]);
  const weights = [1];
  for (let n = 1; n < ratios.length; n++) weights.push(weights[n - 1] * ratios[n]);
  const sum = 2 * total(weights) - 1;
  return weights.map((weight) => weight / sum);
}

/** exp(κ(cos t − 1)) = Σ e^−κ Iₙ(κ) e^(int), with κ = 1/ℓ². The periods of the series are multiples of the kernel's. */
function periodicSeries(factor: PeriodicFactor, theta: readonly number[], { strides }: Lattice) {
  const kappas = factor.lengthscales.map((k) => theta[k] ** -2);
  const tables = kappas.map(besselWeights);
  return (harmonic: Orders): Coefficient => {
    let value = theta[factor.variance];
    const slopes = factor.axes.map((axis, i) => {
      const n = harmonic[axis] / strides[axis];
      const weight = tables[i][n] ?? 0;
      value *= weight;
      return [factor.lengthscales[i], -2 * (n + kappas[i] * ((tables[i][n + 1] ?? 0) / weight - 1))] as const;
    });
    return { value, slopes: [[factor.variance, 1], ...slopes] };
  };
}

/** ∂ⁿ exp(ψ) is exp(ψ) times the complete Bell polynomial in ψ′, ψ″, … */
function precise({ Real, theta, offset }: PreciseOffset, factor: PeriodicFactor): PreciseDerivatives {
  const perAxis = factor.axes.map((axis, i) => {
    const period = theta[factor.periods[i]];
    const omega = Real.acos(-1).mul(2).div(period);
    const depth = theta[factor.lengthscales[i]].pow(-2);
    const angle = offset[axis].mod(period).mul(omega);
    const [cosine, sine] = [angle.cos(), angle.sin()];
    const psi = (n: number) => [cosine, sine.neg(), cosine.neg(), sine][n % 4].mul(depth).mul(omega.pow(n));
    const derivative = memoize(([n]): Decimal => {
      if (n === 0) return cosine.sub(1).mul(depth).exp();
      const terms = Array.from({ length: n }, (_, j) =>
        derivative([j])
          .mul(psi(n - j))
          .mul(binomial(n - 1, j)),
      );
      return Real.sum(...terms);
    });
    return derivative;
  });
  return (orders) =>
    factor.axes.reduce((value, axis, i) => value.mul(perAxis[i]([orders[axis]])), theta[factor.variance]);
}

const PYTHON = `
@cache
def along(i, n):
    """The nth derivative of exp(-2 sin(pi r / period)^2 / lengthscale^2)."""
    omega, depth = 2 * np.pi / factor["period"][i], float(factor["lengthscale"][i]) ** -2
    angle = omega * np.fmod(offsets[i], factor["period"][i])
    if n == 0:
        return np.exp(-2 * depth * np.sin(angle / 2) ** 2)
    return depth * sum(math.comb(n - 1, k - 1) * _cosine(omega, angle, k) * along(i, n - k) for k in range(1, n + 1))

return lambda orders: factor["variance"] * math.prod(along(i, n) for i, n in enumerate(orders))`;

export const periodic: BaseKernel<PeriodicFactor> = {
  type: "periodic",
  read: ({ perInput }) => ({ periods: perInput("period", "period") }),
  settings: ({ periods }, theta) => ({ period: periods.map((k) => theta[k]) }),
  periods: ({ periods }) => periods,
  table: (factor, list, withGradient) => new PeriodicTable(factor, list, withGradient),
  series: periodicSeries,
  precise,
  python: PYTHON,
};
