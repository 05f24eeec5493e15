import type { Factor } from "@weylgp/kernel";

const RADIAL = `
def _radial(factor, offsets, profile):
    """Derivatives of f(s), s = sum((r / lengthscale)^2) / 2, from profile(s)(n), the nth derivative of f times (-1)^n."""
    rates = np.array(factor["lengthscale"], float) ** -2
    level = profile(sum(rate * r * r for rate, r in zip(rates, offsets)) / 2)

    @cache
    def derivative(orders, n=0):
        if not any(orders):
            return factor["variance"] * level(n)
        i = np.flatnonzero(orders)[0]
        value = offsets[i] * derivative(_shifted(orders, i, -1), n + 1)
        if orders[i] > 1:
            value = value + (orders[i] - 1) * derivative(_shifted(orders, i, -2), n + 1)
        return -rates[i] * value

    return derivative
`;

/** Each takes a factor and the offsets along its axes, and gives its derivatives as a function of their orders. */
const FACTORS: Readonly<Record<Factor["type"], string>> = {
  "squared-exponential": `
def _squared_exponential(factor, offsets):
    def profile(s):
        value = np.exp(-s)
        return lambda n: value

    return _radial(factor, offsets, profile)
`,
  matern: `
def _matern(factor, offsets):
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

    return _radial(factor, offsets, profile)
`,
  "rational-quadratic": `
def _rational_quadratic(factor, offsets):
    alpha = factor["alpha"]

    def profile(s):
        logarithm = np.log1p(s / alpha)
        return lambda n: math.prod(1 + k / alpha for k in range(n)) * np.exp(-(alpha + n) * logarithm)

    return _radial(factor, offsets, profile)
`,
  periodic: `
def _periodic(factor, offsets):
    @cache
    def along(i, n):
        """The nth derivative of exp(-2 sin(pi r / period)^2 / lengthscale^2)."""
        omega, depth = 2 * np.pi / factor["period"][i], float(factor["lengthscale"][i]) ** -2
        angle = omega * np.fmod(offsets[i], factor["period"][i])
        if n == 0:
            return np.exp(-2 * depth * np.sin(angle / 2) ** 2)
        return depth * sum(math.comb(n - 1, k - 1) * _cosine(omega, angle, k) * along(i, n - k) for k in range(1, n + 1))

    return lambda orders: factor["variance"] * math.prod(along(i, n) for i, n in enumerate(orders))
`,
};

const COMBINED = `
def _cosine(omega, angle, n):
    """The nth derivative of cos(omega x), where omega x is the angle."""
    return (1, -1, -1, 1)[n % 4] * omega**n * (np.sin(angle) if n % 2 else np.cos(angle))


def _product(factors, offsets):
    """The derivatives of a product of kernels, by Leibniz's rule."""
    axes = factors[0]["axes"]
    own = _KERNELS[factors[0]["type"]](factors[0], [offsets[axis] for axis in axes])
    rest = _product(factors[1:], offsets) if len(factors) > 1 else None

    @cache
    def derivative(orders):
        total = 0
        for taken in itertools.product(*(range(orders[axis] + 1) for axis in axes)):
            left = orders
            for axis, count in zip(axes, taken):
                left = _shifted(left, axis, -count)
            if rest or not any(left):
                ways = math.prod(math.comb(orders[axis], count) for axis, count in zip(axes, taken))
                total = total + ways * own(taken) * (rest(left) if rest else 1)
        return total

    return derivative


def _derivatives(terms, x, y):
    offsets = [x[:, None, axis] - y[None, :, axis] for axis in range(len(INPUTS))]
    products = [_product(factors, offsets) for factors in terms]
    return cache(lambda orders: sum(product(orders) for product in products))
`;

/** Python for the derivatives of kernels that are made of these factors. */
export function kernelCode(factors: readonly Factor[]): string[] {
  const types = [...new Set(factors.map(({ type }) => type))];
  const entries = types.map((type) => `"${type}": _${type.replace("-", "_")}`);
  return [
    ...(types.some((type) => type !== "periodic") ? [RADIAL] : []),
    ...types.map((type) => FACTORS[type]),
    `_KERNELS = {${entries.join(", ")}}`,
    COMBINED,
  ];
}
