// Kernels are evaluated for one point against a strip of others, an operation at a time. The loops are then few, short
// and alike, so that they are optimized within milliseconds, and no code has to be generated for an operator.

/** Long enough to hide the cost of a call, short enough for a few dozen strips to stay in the first-level cache. */
export const STRIP = 128;

/** One number for each point of a strip. */
export type Strip = Float64Array;

export function strip(): Strip {
  return new Float64Array(STRIP);
}

/** Strips that follow each other in one buffer. */
export function strips(count: number): Strip[] {
  const whole = new Float64Array(count * STRIP);
  return Array.from({ length: count }, (_, k) => whole.subarray(k * STRIP, (k + 1) * STRIP));
}

/** Those as one array. A loop over few arrays is up to twice as fast, as V8 checks each again in every round. */
export function joined([first = ZERO]: readonly Strip[]): Float64Array {
  return new Float64Array(first.buffer);
}

/** Stands for a derivative that is zero throughout. Never written to. */
export const ZERO: Strip = strip();

// For the same reason the commonest loops take four entries at a time. What they write beyond `count` means nothing.

/** out = a·b */
export function multiply(out: Strip, a: Strip, b: Strip, count: number): void {
  for (let q = 0; q < count; q += 4) {
    out[q] = a[q] * b[q];
    out[q + 1] = a[q + 1] * b[q + 1];
    out[q + 2] = a[q + 2] * b[q + 2];
    out[q + 3] = a[q + 3] * b[q + 3];
  }
}

/** out = factor·a */
export function scale(out: Strip, factor: number, a: Strip, count: number): void {
  for (let q = 0; q < count; q += 4) {
    out[q] = factor * a[q];
    out[q + 1] = factor * a[q + 1];
    out[q + 2] = factor * a[q + 2];
    out[q + 3] = factor * a[q + 3];
  }
}

/** out = a·b + weight·c */
export function multiplyAdd(out: Strip, a: Strip, b: Strip, weight: number, c: Strip, count: number): void {
  for (let q = 0; q < count; q += 4) {
    out[q] = a[q] * b[q] + weight * c[q];
    out[q + 1] = a[q + 1] * b[q + 1] + weight * c[q + 1];
    out[q + 2] = a[q + 2] * b[q + 2] + weight * c[q + 2];
    out[q + 3] = a[q + 3] * b[q + 3] + weight * c[q + 3];
  }
}

/** out += weight·a·b */
export function addProduct(out: Strip, weight: number, a: Strip, b: Strip, count: number): void {
  for (let q = 0; q < count; q++) out[q] += weight * a[q] * b[q];
}

/** out += a */
export function add(out: Strip, a: Strip, count: number): void {
  for (let q = 0; q < count; q++) out[q] += a[q];
}

export function clear(out: Strip, count: number): void {
  for (let q = 0; q < count; q += 4) out[q] = out[q + 1] = out[q + 2] = out[q + 3] = 0;
}

export function dot(a: Strip, b: Strip, count: number): number {
  let sum = 0;
  let q = 0;
  for (; q + 3 < count; q += 4)
    sum += a[q] * b[q] + a[q + 1] * b[q + 1] + (a[q + 2] * b[q + 2] + a[q + 3] * b[q + 3]);
  for (; q < count; q++) sum += a[q] * b[q];
  return sum;
}

/** Σ a·b·c */
export function dot3(a: Strip, b: Strip, c: Strip, count: number): number {
  let sum = 0;
  let q = 0;
  for (; q + 3 < count; q += 4) {
    const first = a[q] * b[q] * c[q] + a[q + 1] * b[q + 1] * c[q + 1];
    sum += first + (a[q + 2] * b[q + 2] * c[q + 2] + a[q + 3] * b[q + 3] * c[q + 3]);
  }
  for (; q < count; q++) sum += a[q] * b[q] * c[q];
  return sum;
}

/** Beyond this exponent (e^−230 = 1e-100) a kernel is 0, as subnormal numbers would slow down whatever follows. */
const NEGLIGIBLE = 230;
const WHOLE = Float64Array.from({ length: NEGLIGIBLE + 1 }, (_, k) => Math.exp(-k));
const FRACTION = Float64Array.from({ length: 64 }, (_, k) => Math.exp(-k / 64));

/** out = factor·exp(−s) for s >= 0, by table and Taylor series (Tang 1989), to within 3 units in the last place. */
export function decay(out: Strip, factor: number, s: Strip, count: number): void {
  const whole = WHOLE;
  const fraction = FRACTION;
  for (let q = 0; q < count; q++) {
    const x = s[q];
    if (x < NEGLIGIBLE) {
      const k = (x * 64 + 0.5) | 0;
      const r = k * (1 / 64) - x;
      const r2 = r * r;
      const rest = r + r2 * (1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720)));
      const base = factor * whole[k >> 6] * fraction[k & 63];
      out[q] = base + base * rest;
    } else out[q] = 0;
  }
}
