/** Substitution and factorization on one diagonal block, held as a panel whose slivers end at the diagonal. */
import { packSliver, pitchOf, unpackSliver } from "./pack";
import { multiplyTile } from "./tile";

export function packTriangle(triangle: usize, l: usize, down: i32, across: i32, size: i32): void {
  for (let i = 0; i < size; i += 4) {
    packToDiagonal(triangle + (i >> 2) * pitchOf(size), l + i * down, down, across, min(4, size - i), i);
  }
}

function packToDiagonal(sliver: usize, l: usize, down: i32, across: i32, rows: i32, first: i32): void {
  packSliver(sliver, l, down, across, rows, first);
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++) {
      const value = j <= i && i < rows ? load<f64>(l + i * down + (first + j) * across) : 0;
      store<f64>(sliver + (first + j) * 32 + i * 8, value);
    }
  }
}

/** X ← X·L⁻ᵀ. The result is also left in `panel`, ready for the update that follows. */
export function solvePanel(
  panel: usize,
  x: usize,
  down: i32,
  across: i32,
  rows: i32,
  size: i32,
  triangle: usize,
): void {
  const pitch = pitchOf(size);
  for (let i = 0; i < rows; i += 4) {
    packSliver(panel, x + i * down, down, across, min(4, rows - i), size);
    solveSliver(panel, triangle, pitch, size);
    unpackSliver(panel, x + i * down, down, across, min(4, rows - i), size);
    panel += pitch;
  }
}

/** Four columns of a sliver are a tile of its transpose, so the micro-kernel does nearly all of the work. */
function solveSliver(sliver: usize, triangle: usize, pitch: i32, size: i32): void {
  for (let first = 0; first < size; first += 4) {
    const tile = sliver + first * 32;
    const corner = triangle + first * 32;
    multiplyTile(tile, 32, triangle, sliver, first, -1, 1);
    for (let j = 0; j < min(4, size - first); j++) {
      let upper = v128.load(tile + j * 32);
      let lower = v128.load(tile + j * 32, 16);
      for (let k = 0; k < j; k++) {
        const factor = v128.load64_splat(corner + k * 32 + j * 8);
        upper = f64x2.sub(upper, f64x2.mul(factor, v128.load(tile + k * 32)));
        lower = f64x2.sub(lower, f64x2.mul(factor, v128.load(tile + k * 32, 16)));
      }
      const pivot = v128.load64_splat(corner + j * 40);
      v128.store(tile + j * 32, f64x2.div(upper, pivot));
      v128.store(tile + j * 32, f64x2.div(lower, pivot), 16);
    }
    triangle += pitch;
  }
}

/** Factorizes a block in place, four rows at a time, and leaves it packed. Returns the failing pivot or −1. */
export function factorTriangle(triangle: usize, a: usize, down: i32, size: i32): i32 {
  const pitch = pitchOf(size);
  for (let first = 0; first < size; first += 4) {
    const rows = min(4, size - first);
    const sliver = triangle + (first >> 2) * pitch;
    const corner = sliver + first * 32;
    packToDiagonal(sliver, a, down, 8, rows, first);
    solveSliver(sliver, triangle, pitch, first);
    unpackSliver(sliver, a, down, 8, rows, first);
    multiplyTile(corner, 32, sliver, sliver, first, -1, 1);
    const failed = factorCorner(corner, a + first * 8, down, rows);
    if (failed >= 0) return first + failed;
    a += 4 * down;
  }
  return -1;
}

function factorCorner(corner: usize, a: usize, down: i32, size: i32): i32 {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let value = load<f64>(corner + j * 32 + i * 8);
      for (let k = 0; k < j; k++)
        value -= load<f64>(corner + k * 32 + i * 8) * load<f64>(corner + k * 32 + j * 8);
      if (j < i) value /= load<f64>(corner + j * 40);
      else if (value > 0 && value <= f64.MAX_VALUE) value = sqrt(value);
      else return i;
      store<f64>(corner + j * 32 + i * 8, value);
      store<f64>(a + i * down + j * 8, value);
    }
  }
  return -1;
}
