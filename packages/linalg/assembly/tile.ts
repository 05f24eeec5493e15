/**
 * The micro-kernel, after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication".
 *
 * Operands are slivers: four rows of a matrix stored column by column, 32 bytes to a column.
 * Throughout, `down` and `across` are the distances in bytes to the next row and the next column.
 */

/** C ← alpha·A·Bᵀ + beta·C for a 4×4 tile: eight sums, which with the operands fill x86's vector registers. */
export function multiplyTile(
  c: usize,
  down: i32,
  a: usize,
  b: usize,
  depth: i32,
  alpha: f64,
  beta: f64,
): void {
  let left0 = f64x2.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  const end = a + depth * 32;
  if (depth > 0) {
    // unroll 4
    while (true) {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      let factor = v128.load64_splat(a);
      left0 = f64x2.add(left0, f64x2.mul(factor, left));
      right0 = f64x2.add(right0, f64x2.mul(factor, right));
      factor = v128.load64_splat(a, 8);
      left1 = f64x2.add(left1, f64x2.mul(factor, left));
      right1 = f64x2.add(right1, f64x2.mul(factor, right));
      factor = v128.load64_splat(a, 16);
      left2 = f64x2.add(left2, f64x2.mul(factor, left));
      right2 = f64x2.add(right2, f64x2.mul(factor, right));
      factor = v128.load64_splat(a, 24);
      left3 = f64x2.add(left3, f64x2.mul(factor, left));
      right3 = f64x2.add(right3, f64x2.mul(factor, right));
      a += 32;
      b += 32;
      // An exit after each step also keeps V8 from gathering the loads of several and spilling registers.
      if (a === end) break;
    }
  }
  inline.always(storeRow(c, left0, right0, alpha, beta));
  inline.always(storeRow(c + down, left1, right1, alpha, beta));
  inline.always(storeRow(c + 2 * down, left2, right2, alpha, beta));
  inline.always(storeRow(c + 3 * down, left3, right3, alpha, beta));
}

function storeRow(c: usize, left: v128, right: v128, alpha: f64, beta: f64): void {
  left = f64x2.mul(left, f64x2.splat(alpha));
  right = f64x2.mul(right, f64x2.splat(alpha));
  if (beta !== 0) {
    left = f64x2.add(left, f64x2.mul(v128.load(c), f64x2.splat(beta)));
    right = f64x2.add(right, f64x2.mul(v128.load(c, 16), f64x2.splat(beta)));
  }
  v128.store(c, left);
  v128.store(c, right, 16);
}
