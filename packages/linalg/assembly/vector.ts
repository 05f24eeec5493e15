/** Matrix-vector routines. Memory bounds their speed, so each reads the matrix once, along its rows. */

function dot(x: usize, y: usize, length: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  for (; length >= 4; length -= 4) {
    first = f64x2.add(first, f64x2.mul(v128.load(x), v128.load(y)));
    second = f64x2.add(second, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
    x += 32;
    y += 32;
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (let k = 0; k < length; k++) sum += load<f64>(x + k * 8) * load<f64>(y + k * 8);
  return sum;
}

function addMultiple(y: usize, x: usize, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  for (; length >= 2; length -= 2) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factors, v128.load(x))));
    x += 16;
    y += 16;
  }
  if (length > 0) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

/** y ← y + A·x, or y + Aᵀ·x. */
export function addProduct(
  y: usize,
  a: usize,
  down: i32,
  rows: i32,
  columns: i32,
  x: usize,
  transpose: bool,
): void {
  for (let i = 0; i < rows; i++) {
    if (transpose) addMultiple(y, a + i * down, load<f64>(x + i * 8), columns);
    else store<f64>(y + i * 8, load<f64>(y + i * 8) + dot(a + i * down, x, columns));
  }
}

/** x ← L⁻¹·x, or L⁻ᵀ·x. */
export function substitute(x: usize, l: usize, down: i32, size: i32, transpose: bool): void {
  for (let step = 0; step < size; step++) {
    const i = transpose ? size - 1 - step : step;
    const row = l + i * down;
    const value = (load<f64>(x + i * 8) - (transpose ? 0 : dot(row, x, i))) / load<f64>(row + i * 8);
    store<f64>(x + i * 8, value);
    if (transpose) addMultiple(x, row, -value, i);
  }
}

/**
 * y ← the squared length of each row of A. A posterior variance is a small difference of such sums, so each is taken in
 * order, as a plain loop would: the lanes hold two rows.
 */
export function sumSquares(y: usize, a: usize, down: i32, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i += 2) {
    const next = min(i + 1, rows - 1);
    const first = a + i * down;
    const second = a + next * down;
    let sums = f64x2.splat(0);
    for (let j = 0; j < columns; j++) {
      const pair = f64x2(load<f64>(first + j * 8), load<f64>(second + j * 8));
      sums = f64x2.add(sums, f64x2.mul(pair, pair));
    }
    store<f64>(y + i * 8, f64x2.extract_lane(sums, 0));
    store<f64>(y + next * 8, f64x2.extract_lane(sums, 1));
  }
}
