// Derivatives of a radial kernel by the recurrence of McMurchie and Davidson (J. Comput. Phys. 26, 1978). With
// R(n, γ) = ∂^γ (−1)ⁿ φ⁽ⁿ⁾(s) and the slopes vᵢ = −rᵢ/ℓᵢ²,
//
//   R(n, γ + eᵢ) = vᵢ R(n + 1, γ) − γᵢ/ℓᵢ² R(n + 1, γ − eᵢ).
//
// For the squared exponential all n agree, and this is the recurrence of the Hermite polynomials.
import { along, memoize, type Orders, raise, total } from "@weylgp/smooth/internal";
import type { FactorBase } from "./descriptor.js";
import { addProduct, dot, dot3, multiply, multiplyAdd, type Strip, strip, ZERO } from "./strip.js";
import { type DerivativeTable, type Pairs, valuesFor } from "./table.js";

/** Writes (−1)ⁿ φ⁽ⁿ⁾(s), variance included, to `out[n]`. */
export type Profile = (theta: readonly number[], s: Strip, out: readonly Strip[], count: number) => void;

interface Shape {
  /** A place in θ. */
  readonly parameter: number;
  /** Writes the profile's `values`, differentiated by the parameter's logarithm. */
  profile(value: number, s: Strip, values: readonly Strip[], out: readonly Strip[], count: number): void;
}

export interface RadialProfile<F extends FactorBase> {
  profile(factor: F): Profile;
  /** Whether φ′ = −φ, so that `out[0]` serves for every n. */
  readonly isExponential?: boolean;
  /** For a profile that has a parameter of its own. */
  shape?(factor: F): Shape;
}

interface Step {
  readonly out: Strip;
  /** A place in the factor's axes. */
  readonly place: number;
  readonly once: Strip;
  readonly times: number;
  readonly twice: Strip;
}

/** The steps from the profile's `seeds` to whichever derivatives are asked for. */
class Recurrence {
  readonly seeds: Strip[] = [];
  readonly steps: Step[] = [];
  readonly derivative: (orders: Orders) => Strip;

  constructor(axes: readonly number[], isExponential = false, home: (orders: Orders) => Strip = strip) {
    const stage = memoize(([n, ...orders]): Strip => {
      const place = orders.findIndex((order) => order > 0);
      if (place < 0) {
        while (this.seeds.length <= n) this.seeds.push(this.seeds.length === 0 ? home(orders) : strip());
        return this.seeds[n];
      }
      const next = isExponential ? 0 : n + 1;
      const times = orders[place] - 1;
      const once = stage([next, ...raise(orders, place, -1)]);
      const twice = times > 0 ? stage([next, ...raise(orders, place, -2)]) : ZERO;
      const out = n === 0 ? home(orders) : strip();
      this.steps.push({ out, place, once, times, twice });
      return out;
    });
    this.derivative = (orders) =>
      along(orders, axes) < total(orders) ? ZERO : stage([0, ...axes.map((axis) => orders[axis])]);
  }

  run(slopes: readonly Strip[], rates: Float64Array, from: number, to: number, count: number): void {
    for (let k = from; k < to; k++) {
      const { out, place, once, times, twice } = this.steps[k];
      if (times === 0) multiply(out, slopes[place], once, count);
      else multiplyAdd(out, slopes[place], once, -times * rates[place], twice, count);
    }
  }
}

function addAxis(
  s: Strip,
  first: boolean,
  slope: Strip,
  x: number,
  others: Strip,
  rate: number,
  count: number,
) {
  for (let q = 0; q < count; q++) {
    const back = others[q] - x;
    const v = back * rate;
    slope[q] = v;
    s[q] = first ? 0.5 * v * back : s[q] + 0.5 * v * back;
  }
}

export class RadialTable<F extends FactorBase> implements DerivativeTable {
  readonly values: readonly Strip[];
  readonly #isZero: readonly boolean[];
  readonly #recurrence: Recurrence;
  readonly #profile;
  readonly #s = strip();
  readonly #slopes: Strip[];
  readonly #rates: Float64Array;
  /** What `values` need, without what was added for gradients. */
  readonly #stepCount: number;
  /** For each axis, the derivatives of one order more. */
  readonly #higher: Strip[][] = [];
  readonly #byShape: { shape: Shape; recurrence: Recurrence; values: Strip[] } | undefined;

  constructor(
    radial: RadialProfile<F>,
    private readonly factor: F,
    private readonly list: readonly Orders[],
    withGradient: boolean,
  ) {
    const { values, home } = valuesFor(list, factor.axes);
    const recurrence = new Recurrence(factor.axes, radial.isExponential, home);
    this.#recurrence = recurrence;
    this.#profile = radial.profile(factor);
    this.#slopes = factor.axes.map(strip);
    this.#rates = new Float64Array(factor.axes.length);
    this.values = values;
    this.#isZero = list.map((orders) => recurrence.derivative(orders) === ZERO);
    this.#stepCount = recurrence.steps.length;
    if (!withGradient) return;
    this.#higher = factor.axes.map((axis) =>
      list.map((orders) => recurrence.derivative(raise(orders, axis, 1))),
    );
    const shape = radial.shape?.(factor);
    if (!shape) return;
    const twin = new Recurrence(factor.axes);
    this.#byShape = { shape, recurrence: twin, values: list.map(twin.derivative) };
  }

  evaluate({ theta, point, others, count }: Pairs): void {
    const { axes, lengthscales } = this.factor;
    if (this.#recurrence.seeds.length === 0) return;
    for (let i = 0; i < axes.length; i++) {
      const length = theta[lengthscales[i]];
      this.#rates[i] = 1 / (length * length);
      addAxis(this.#s, i === 0, this.#slopes[i], point[axes[i]], others[axes[i]], this.#rates[i], count);
    }
    this.#profile(theta, this.#s, this.#recurrence.seeds, count);
    this.#recurrence.run(this.#slopes, this.#rates, 0, this.#stepCount, count);
  }

  /** A kernel of rᵢ/ℓᵢ has ∂(∂^γ k)/∂log ℓᵢ = −γᵢ ∂^γ k − rᵢ ∂^(γ + eᵢ) k. */
  contract(
    { theta, count }: Pairs,
    adjoints: readonly Strip[],
    gradient: Float64Array,
    byOffset?: readonly Strip[],
  ): void {
    const { factor, list, values } = this;
    const { axes, lengthscales } = factor;
    const recurrence = this.#recurrence;
    recurrence.run(this.#slopes, this.#rates, this.#stepCount, recurrence.steps.length, count);
    for (let k = 0; k < values.length; k++) {
      if (this.#isZero[k]) continue;
      const whole = dot(adjoints[k], values[k], count);
      gradient[factor.variance] += whole;
      for (let i = 0; i < axes.length; i++) {
        const stretch = dot3(adjoints[k], this.#slopes[i], this.#higher[i][k], count) / this.#rates[i];
        gradient[lengthscales[i]] += stretch - list[k][axes[i]] * whole;
        if (byOffset) addProduct(byOffset[axes[i]], 1, adjoints[k], this.#higher[i][k], count);
      }
    }
    if (!this.#byShape) return;
    const { shape, recurrence: twin, values: slopes } = this.#byShape;
    shape.profile(theta[shape.parameter], this.#s, recurrence.seeds, twin.seeds, count);
    twin.run(this.#slopes, this.#rates, 0, twin.steps.length, count);
    for (let k = 0; k < slopes.length; k++) gradient[shape.parameter] += dot(adjoints[k], slopes[k], count);
  }
}
