/** Copies between strided matrices and panels. A panel is a run of slivers, filled up with zero rows. */

/** Bytes from one sliver of a panel to the next. Solves work on whole tiles, so the depth is rounded up. */
export function pitchOf(depth: i32): i32 {
  return ((depth + 3) & ~3) * 32;
}

export function packPanel(panel: usize, a: usize, down: i32, across: i32, rows: i32, depth: i32): void {
  const pitch = pitchOf(depth);
  const done = down === 8 ? rows & ~3 : 0;
  if (done > 0) packAdjacentRows(panel, pitch, a, across, done, depth);
  for (let i = done; i < rows; i += 4) {
    packSliver(panel + (i >> 2) * pitch, a + i * down, down, across, min(4, rows - i), depth);
  }
}

/** A transposed matrix is read in the order in which it is stored, or every load would be from another page. */
function packAdjacentRows(panel: usize, pitch: i32, a: usize, across: i32, rows: i32, depth: i32): void {
  for (let k = 0; k < depth; k++) {
    let target = panel + k * 32;
    const column = a + k * across;
    for (let i = 0; i < rows; i += 4) {
      v128.store(target, v128.load(column + i * 8));
      v128.store(target, v128.load(column + i * 8, 16), 16);
      target += pitch;
    }
  }
}

export function packSliver(sliver: usize, a: usize, down: i32, across: i32, rows: i32, depth: i32): void {
  for (let k = 0; k < depth; k++) {
    if (rows === 4) {
      v128.store(sliver, v128.load64_lane(a + down, v128.load64_zero(a), 1));
      v128.store(sliver, v128.load64_lane(a + 3 * down, v128.load64_zero(a + 2 * down), 1), 16);
    } else {
      for (let i = 0; i < 4; i++) store<f64>(sliver + i * 8, i < rows ? load<f64>(a + i * down) : 0);
    }
    sliver += 32;
    a += across;
  }
}

export function unpackSliver(sliver: usize, a: usize, down: i32, across: i32, rows: i32, depth: i32): void {
  for (let k = 0; k < depth; k++) {
    if (rows === 4) {
      store<f64>(a, load<f64>(sliver));
      store<f64>(a + down, load<f64>(sliver, 8));
      store<f64>(a + 2 * down, load<f64>(sliver, 16));
      store<f64>(a + 3 * down, load<f64>(sliver, 24));
    } else {
      for (let i = 0; i < rows; i++) store<f64>(a + i * down, load<f64>(sliver + i * 8));
    }
    sliver += 32;
    a += across;
  }
}
