// Every derivative of a kernel is a polynomial in the offsets rᵢ = xᵢ − x′ᵢ and in a few functions of them, its "atoms":
// a radial factor φ(s), s = ½ Σ (rᵢ/ℓᵢ)², has the atoms (−1)ⁿφ⁽ⁿ⁾, and a periodic one has itself, sines and cosines.
// The derivative of an atom is again such a polynomial.
import { type Polynomial, polynomialRing, type Ring } from "@weylgp/algebra";
import type { Factor, Kernel } from "@weylgp/kernel";
import { type Rational, rational } from "@weylgp/rational";
import { decimal, type Equation, factored, power, product, roundedTo, signed, sum } from "./notation.js";

interface Atom {
  readonly factor: Factor;
  /** The n of a radial factor's atom; 0 for a periodic factor itself. */
  readonly level: number;
  /** For a periodic factor's sine or cosine, with the place of its axis. */
  readonly wave?: { readonly name: "sin" | "cos"; readonly place: number };
}

function atomsOf(factor: Factor, order: number): Atom[] {
  if (factor.type === "periodic") {
    const waves = factor.axes.flatMap((_, place) =>
      (["sin", "cos"] as const).map((name) => ({ name, place })),
    );
    return [...waves.map((wave) => ({ factor, level: 0, wave })), { factor, level: 0 }];
  }
  const count = factor.type === "squared-exponential" ? 1 : order + 1;
  return Array.from({ length: count }, (_, level) => ({ factor, level }));
}

/** Matérn's atom over e^−z, as the coefficients of z^p, z^(p − 1), …, z^(p − n), …: each is −(2ν/z)·d/dz of the last. */
function maternAtom(p: number, level: number): Rational[] {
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

export class SymbolicKernel {
  /** Its generators are the offsets, then the atoms. */
  readonly ring: Ring;
  readonly atoms: readonly Atom[];
  readonly #factors: Factor[];
  readonly #derivatives = new Map<string, Polynomial>();

  constructor(
    private readonly kernel: Kernel,
    private readonly theta: readonly number[],
    /** The highest order of a derivative that will be asked for. */
    order: number,
    private readonly letter: (letter: string) => string,
    private readonly digits: number,
  ) {
    this.#factors = [...new Set(kernel.terms.flat())];
    this.atoms = this.#factors.flatMap((factor) => atomsOf(factor, order));
    this.ring = polynomialRing([...kernel.inputs, ...this.atoms].map((_, k) => `g${k}`));
  }

  #generator(k: number): Polynomial {
    return this.ring.generator(`g${k}`);
  }

  #atom(factor: Factor, level: number, name?: string, place?: number): Polynomial {
    const isIt = (atom: Atom) =>
      atom.factor === factor &&
      atom.level === level &&
      atom.wave?.name === name &&
      atom.wave?.place === place;
    return this.#generator(this.kernel.inputs.length + this.atoms.findIndex(isIt));
  }

  /** The derivative of generator k by an offset. */
  #slope(k: number, axis: number): Polynomial {
    const { ring, theta } = this;
    const dimension = this.kernel.inputs.length;
    if (k < dimension) return k === axis ? ring.one : ring.zero;
    const { factor, level, wave } = this.atoms[k - dimension];
    const place = factor.axes.indexOf(axis);
    if (place < 0 || (wave && wave.place !== place)) return ring.zero;
    const rate = rational(theta[factor.lengthscales[place]]).pow(-2);
    if (factor.type !== "periodic") {
      const next = this.#atom(factor, factor.type === "squared-exponential" ? 0 : level + 1);
      return ring.scale(ring.mul(this.#generator(axis), next), rate.neg());
    }
    const omega = rational((2 * Math.PI) / theta[factor.periods[place]]);
    if (wave?.name === "sin") return ring.scale(this.#atom(factor, 0, "cos", place), omega);
    const ofCosine = ring.scale(this.#atom(factor, 0, "sin", place), omega.neg());
    return wave ? ofCosine : ring.scale(ring.mul(ofCosine, this.#generator(k)), rate);
  }

  differentiate(p: Polynomial, axis: number): Polynomial {
    const { ring } = this;
    return ring.sum(
      ring.generators.map((_, k) => {
        const partial = p.terms
          .filter(({ exponents }) => exponents[k] > 0)
          .map(({ coefficient, exponents }) => ({
            coefficient: coefficient.mul(exponents[k]),
            exponents: exponents.with(k, exponents[k] - 1),
          }));
        return partial.length === 0 ? ring.zero : ring.mul(ring.fromTerms(partial), this.#slope(k, axis));
      }),
    );
  }

  /** ∂^orders k, by the offsets. */
  derivative(orders: readonly number[]): Polynomial {
    const { ring } = this;
    const axis = orders.findIndex((order) => order > 0);
    const productOf = (factors: readonly Factor[]) =>
      factors.reduce((p, f) => ring.mul(p, this.#atom(f, 0)), ring.one);
    const value =
      this.#derivatives.get(orders.join()) ??
      (axis < 0
        ? ring.sum(this.kernel.terms.map(productOf))
        : this.differentiate(this.derivative(orders.with(axis, orders[axis] - 1)), axis));
    this.#derivatives.set(orders.join(), value);
    return value;
  }

  #name({ factor, level }: Atom): string {
    const indices = [
      ...(this.#factors.length > 1 ? [this.#factors.indexOf(factor) + 1] : []),
      ...(level ? [level] : []),
    ];
    return this.letter("k") + (indices.length > 0 ? `_{${indices.join()}}` : "");
  }

  /** times·π·offset/period */
  #angle(times: number, period: number, offset: string): string {
    return `\\left(${product([roundedTo(17)(rational(times).div(rational(period))), "\\pi", offset])}\\right)`;
  }

  /** The ring's generators at these offsets. Radial and periodic factors go by name, with arguments if `applied`. */
  symbols(offsets: readonly string[], applied: boolean): string[] {
    const atoms = this.atoms.map((atom) => {
      const { factor, wave } = atom;
      if (wave && factor.type === "periodic") {
        const [period, offset] = [factor.periods[wave.place], offsets[factor.axes[wave.place]]];
        return `\\${wave.name}${this.#angle(2, this.theta[period], offset)}`;
      }
      const own = factor.axes.map((axis) => offsets[axis]);
      return this.#name(atom) + (applied ? `{[${own.join(", ")}]}` : "");
    });
    return [...offsets, ...atoms];
  }

  /** scale·Σ (squaresᵢ/ℓᵢ²) */
  #scaledSum(factor: Factor, scale: Rational, squares: readonly string[]): string {
    const numerals = roundedTo(this.digits);
    const rates = factor.lengthscales.map((k) => signed(scale.div(rational(this.theta[k]).pow(2)), numerals));
    return new Set(rates).size === 1
      ? product([rates[0], sum(squares)])
      : sum(squares.map((square, i) => product([rates[i], square])));
  }

  /** The exponent of a squared exponential factor. */
  exponent(factor: Factor, offsets: readonly string[]): string {
    return this.#scaledSum(
      factor,
      rational("-1/2"),
      factor.axes.map((axis) => power(offsets[axis], 2)),
    );
  }

  #distance(factor: Factor): string {
    return this.letter("d") + (this.#factors.length > 1 ? `_{${this.#factors.indexOf(factor) + 1}}` : "");
  }

  #formula({ factor, level }: Atom, offsets: readonly string[]): string {
    const numerals = roundedTo(this.digits);
    const variance = rational(this.theta[factor.variance]);
    if (factor.type === "matern") {
      const [p, z, line] = [factor.nu - 0.5, this.#distance(factor), polynomialRing(["z"])];
      const terms = maternAtom(p, level).map((c, j) => ({
        coefficient: c.mul(variance),
        exponents: [p + level - j],
      }));
      const lowest = Math.min(...line.fromTerms(terms).terms.map(({ exponents }) => exponents[0]));
      const { scale, rest } = factored(line.fromTerms(terms), [z], numerals);
      return product([signed(scale, numerals), power(z, lowest - 2 * level), rest, `\\mathrm{e}^{-${z}}`]);
    }
    if (factor.type === "rational-quadratic") {
      const alpha = rational(this.theta[factor.alpha]);
      let scale = variance;
      for (let n = 0; n < level; n++) scale = scale.mul(alpha.add(n)).div(alpha);
      const squares = factor.axes.map((axis) => power(offsets[axis], 2));
      const base = sum(["1", this.#scaledSum(factor, alpha.mul(2).inverse(), squares)]);
      return product([numerals(scale), power(base, decimal(-this.theta[factor.alpha] - level, this.digits))]);
    }
    if (factor.type === "squared-exponential") {
      return product([numerals(variance), `\\mathrm{e}^{${this.exponent(factor, offsets)}}`]);
    }
    const sines = factor.axes.map(
      (axis, i) => `\\sin${this.#angle(1, this.theta[factor.periods[i]], offsets[axis])}^{2}`,
    );
    return product([numerals(variance), `\\mathrm{e}^{${this.#scaledSum(factor, rational(-2n), sines)}}`]);
  }

  /** What the named atoms are: the factors themselves, or else those that only their derivatives have. */
  definitions(offsets: readonly string[], ofDerivatives: boolean): Equation[] {
    const named = this.atoms.filter(({ wave, level }) => !wave && level > 0 === ofDerivatives);
    const equations = named.flatMap((atom): Equation[] => {
      const { factor } = atom;
      const own: Equation = [this.#name(atom), this.#formula(atom, offsets)];
      if (factor.type !== "matern" || ofDerivatives) return [own];
      const squares = factor.axes.map((axis) => power(offsets[axis], 2));
      return [
        own,
        [this.#distance(factor), `\\sqrt{${this.#scaledSum(factor, rational(2 * factor.nu), squares)}}`],
      ];
    });
    if (ofDerivatives || this.#factors.length === 1) return equations;
    const whole = this.kernel.terms.map((factors) =>
      product(factors.map((factor) => this.#name({ factor, level: 0 }))),
    );
    return [[this.letter("k"), sum(whole)], ...equations];
  }
}
