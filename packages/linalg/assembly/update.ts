import { pitchOf } from "./pack";
import { multiplyTile } from "./tile";

/** Room for one tile. Globals belong to an instance, so each thread has its own. */
let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}

/** C ← alpha·A·Bᵀ + beta·C from two panels, on the entries (i, j) with j ≤ i + diagonal. */
export function updateBlock(
  c: usize,
  down: i32,
  a: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  diagonal: i32,
  alpha: f64,
  beta: f64,
): void {
  const pitch = pitchOf(depth);
  for (let i = 0; i < rows; i += 4) {
    const end = min(columns, i + 4 + diagonal);
    for (let j = 0; j < end; j += 4) {
      const tile = c + i * down + j * 8;
      const sliver = b + (j >> 2) * pitch;
      if (i + 4 <= rows && j + 4 <= columns && j + 3 <= i + diagonal) {
        multiplyTile(tile, down, a, sliver, depth, alpha, beta);
      } else {
        multiplyTile(scratch, 32, a, sliver, depth, alpha, 0);
        mergeEdge(tile, down, min(4, rows - i), min(4, columns - j), i + diagonal - j, beta);
      }
    }
    a += pitch;
  }
}

function mergeEdge(c: usize, down: i32, rows: i32, columns: i32, diagonal: i32, beta: f64): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < min(columns, i + diagonal + 1); j++) {
      const entry = c + i * down + j * 8;
      const product = load<f64>(scratch + i * 32 + j * 8);
      store<f64>(entry, beta === 0 ? product : product + load<f64>(entry) * beta);
    }
  }
}
