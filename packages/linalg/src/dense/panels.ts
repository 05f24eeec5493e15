/**
 * Cuts the three steps of every blocked routine into tasks. A panel is a matrix of at most DEPTH
 * columns, copied into the order in which the micro-kernel reads it (see assembly/pack.ts).
 */
import { DEPTH, PANELS, TRIANGLE } from "../runtime/layout.js";
import type { Queue } from "../runtime/queue.js";
import { addressOf, transposed, type View } from "./view.js";

export interface Panel {
  readonly address: number;
  readonly depth: number;
}

/** Products and solves pack this many rows at a time, so that both operands stay in the last-level cache. */
export const PANEL_ROWS = 2048;
export const LEFT_PANEL = PANELS;
export const RIGHT_PANEL = PANELS + PANEL_ROWS * DEPTH * 8;

const TASK_ROWS = 32;
/** This much of the right operand stays in the second-level cache while the left one streams past. */
const TASK_COLUMNS = 256;
/** Copying an entry takes about as long as this many operations in the micro-kernel. */
const COPY_COST = 16;

/** The rows of a panel from `row`, a multiple of 4, on. */
export function below({ address, depth }: Panel, row: number): Panel {
  return { address: address + row * Math.ceil(depth / 4) * 32, depth };
}

export function queuePack(queue: Queue, a: View, address: number): Panel {
  return queueRows(queue, "pack", COPY_COST, a, address);
}

/** X ← X·L⁻ᵀ for the packed triangle L, both in place and as a panel. */
export function queueSolve(queue: Queue, x: View, address: number): Panel {
  return queueRows(queue, "solve", 2 * COPY_COST + x.columns, x, address);
}

/** Writes the squared length of each row to the vector at `address`. */
export function queueSquares(queue: Queue, a: View, address: number): void {
  for (let i = 0; i < a.rows; i += TASK_ROWS) {
    const rows = Math.min(TASK_ROWS, a.rows - i);
    queue.add("squares", COPY_COST * rows * a.columns, [
      address + 8 * i,
      addressOf(a, i),
      8 * a.down,
      rows,
      a.columns,
    ]);
  }
}

function queueRows(queue: Queue, kind: "pack" | "solve", entryCost: number, a: View, address: number): Panel {
  const panel = { address, depth: a.columns };
  for (let i = 0; i < a.rows; i += TASK_ROWS) {
    const rows = Math.min(TASK_ROWS, a.rows - i);
    const source = [
      below(panel, i).address,
      addressOf(a, i),
      8 * a.down,
      8 * a.across,
      rows,
      a.columns,
      TRIANGLE,
    ];
    queue.add(kind, entryCost * rows * a.columns, source);
  }
  return panel;
}

/** C ← alpha·A·Bᵀ + beta·C on the entries (i, j) with j ≤ i + diagonal. A transposed C is updated whole. */
export function queueUpdate(
  queue: Queue,
  c: View,
  a: Panel,
  b: Panel,
  alpha: number,
  beta: number,
  diagonal = c.columns,
): void {
  if (c.across !== 1) {
    queueUpdate(queue, transposed(c), b, a, alpha, beta);
    return;
  }
  const { depth } = a;
  // Shallow panels get wider tasks, which take the same room in the cache and about the same time.
  const width = TASK_COLUMNS * Math.floor(DEPTH / Math.max(depth, 16));
  for (let j = 0; j < c.columns; j += width) {
    const columns = Math.min(width, c.columns - j);
    const right = below(b, j).address;
    for (let i = 0; i < c.rows; i += TASK_ROWS) {
      const rows = Math.min(TASK_ROWS, c.rows - i);
      if (j >= i + rows + diagonal) continue;
      const block = [
        addressOf(c, i, j),
        8 * c.down,
        below(a, i).address,
        right,
        rows,
        columns,
        depth,
        i + diagonal - j,
      ];
      queue.add("update", rows * columns * (2 * depth + COPY_COST), block, alpha, beta);
    }
  }
}
