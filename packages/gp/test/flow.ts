// A small kernel written out by hand: the flow whose stream function is y·g, for a squared exponential g with
// θ = (variance, ℓx, ℓy). It is divergence-free, and v = 0 on the wall y = 0. Quantity 2 is u + v.
export const [U, V, SUM] = [0, 1, 2];

/** The factors of g, ∂g/∂x and ∂g/∂y. */
const operator = (quantity, y) =>
  [
    [1, 0, y],
    [0, -y, 0],
    [1, -y, y],
  ][quantity];

export function rowsOf({ points, offsets, quantities }) {
  return Array.from(quantities, (quantity, row) => {
    const point = offsets.findLastIndex((offset) => offset <= row);
    const [x, y] = points.subarray(2 * point);
    return { x, y, quantity, factors: operator(quantity, y) };
  });
}

/** With s = (x − x′)/ℓ², the covariance is k·((a₀ − a·s)(b₀ + b·s) + Σ aᵢbᵢ/ℓᵢ²). Then its derivatives by log ℓ. */
export function entry([variance, lx, ly], a, b) {
  const [dx, dy] = [a.x - b.x, a.y - b.y];
  const [sx, sy] = [dx / (lx * lx), dy / (ly * ly)];
  const k = variance * Math.exp(-0.5 * (dx * sx + dy * sy));
  const left = a.factors[0] - a.factors[1] * sx - a.factors[2] * sy;
  const right = b.factors[0] + b.factors[1] * sx + b.factors[2] * sy;
  const [cx, cy] = [(a.factors[1] * b.factors[1]) / (lx * lx), (a.factors[2] * b.factors[2]) / (ly * ly)];
  const value = k * (left * right + cx + cy);
  return [
    value,
    value * dx * sx + 2 * k * (sx * (a.factors[1] * right - b.factors[1] * left) - cx),
    value * dy * sy + 2 * k * (sy * (a.factors[2] * right - b.factors[2] * left) - cy),
  ];
}

function eachEntry(rows, columns, lower, visit) {
  for (let i = 0; i < rows.length; i++)
    for (let j = 0; j < (lower ? i + 1 : columns.length); j++) visit(i, j);
}

/** The distance, in length scales, at which covariances of first derivatives fall to `tolerance`. */
const distanceFor = (tolerance) => Math.sqrt(2 * Math.log(100 / tolerance));

function basis({ lower, upper }, theta, tolerance, maxSize) {
  const distance = distanceFor(tolerance);
  const sides = upper.map((high, d) => high - lower[d]);
  const steps = sides.map((side, d) => (2 * Math.PI) / (side + distance * theta[d + 1]));
  const [countX, countY] = steps.map((step, d) => Math.floor(distance / theta[d + 1] / step));
  if (2 * countX * countY > maxSize) return undefined;
  const waves = [];
  for (let i = -countX; i <= countX; i++) {
    for (let j = -countY; j <= countY; j++) {
      const [p, q] = [i * steps[0], j * steps[1]];
      if (Math.hypot(p * theta[1], q * theta[2]) <= distance) waves.push([p, q]);
    }
  }
  if (waves.length > maxSize) return undefined;
  return {
    size: waves.length,
    // With cas = cos + sin, the waves ω and −ω together make up the cosine of the offset.
    features(rows, { data, stride }) {
      eachEntry(rows, waves, false, (i, j) => {
        const [{ x, y, factors }, [p, q]] = [rows[i], waves[j]];
        const [cos, sin] = [Math.cos(p * x + q * y), Math.sin(p * x + q * y)];
        data[i * stride + j] = factors[0] * (cos + sin) + (factors[1] * p + factors[2] * q) * (cos - sin);
      });
    },
    variances: ([variance, lx, ly]) =>
      Float64Array.from(
        waves,
        ([p, q]) =>
          ((variance * lx * ly * steps[0] * steps[1]) / (2 * Math.PI)) *
          Math.exp(-0.5 * ((p * lx) ** 2 + (q * ly) ** 2)),
      ),
    contract([, lx, ly], weights, gradient) {
      for (const [j, [p, q]] of waves.entries()) {
        gradient[0] += weights[j];
        gradient[1] += weights[j] * (1 - (p * lx) ** 2);
        gradient[2] += weights[j] * (1 - (q * ly) ** 2);
      }
    },
    error(other) {
      const ratio = Math.min(...[1, 2].flatMap((k) => [other[k] / theta[k], theta[k] / other[k]]));
      return 100 * Math.exp(-0.5 * (ratio * distance) ** 2);
    },
  };
}

function precise(theta, rows, columns, Real) {
  const [variance, lx, ly] = theta.map((value) => new Real(value));
  return rowsOf(rows).map((a) =>
    rowsOf(columns).map((b) => {
      const [dx, dy] = [Real.sub(a.x, b.x), Real.sub(a.y, b.y)];
      const [sx, sy] = [dx.div(lx.pow(2)), dy.div(ly.pow(2))];
      const along = ({ factors }) => sx.times(factors[1]).plus(sy.times(factors[2]));
      const curvature = [lx, ly].map((length, d) =>
        Real.mul(a.factors[d + 1], b.factors[d + 1]).div(length.pow(2)),
      );
      const polynomial = Real.sum(
        Real.sub(a.factors[0], along(a)).times(along(b).plus(b.factors[0])),
        ...curvature,
      );
      return dx.times(sx).plus(dy.times(sy)).div(-2).exp().times(variance).times(polynomial);
    }),
  );
}

export const flow = {
  parameterCount: 3,
  prepare: rowsOf,
  basis,
  precise,
  at: (theta) => ({
    diagonal: (rows, out) => out.set(rows.map((row) => entry(theta, row, row)[0])),
    fill(rows, columns, { data, stride }, lower) {
      eachEntry(rows, columns, lower, (i, j) => {
        data[i * stride + j] = entry(theta, rows[i], columns[j])[0];
      });
    },
    contract(rows, columns, { data, stride }, lower, gradient) {
      eachEntry(rows, columns, lower, (i, j) => {
        const parts = entry(theta, rows[i], columns[j]);
        for (let k = 0; k < 3; k++) gradient[k] += data[i * stride + j] * parts[k];
      });
    },
    reach: (tolerance) => theta.slice(1).map((length) => length * distanceFor(tolerance)),
  }),
};

/** A feature group from functions that give [u, v] at (x, y). */
export function modes(...fields) {
  const values = ({ x, y, quantity }) =>
    fields.map((field) => field(x, y)).map(([u, v]) => [u, v, u + v][quantity]);
  return {
    size: fields.length,
    values,
    fill(sites, { data, stride }) {
      for (const [i, row] of rowsOf(sites).entries()) data.set(values(row), i * stride);
    },
  };
}

export const stream = modes(() => [1, 0]);
export const shear = modes(
  (_, y) => [y, 0],
  (x, y) => [x, -y],
);
