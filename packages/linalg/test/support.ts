import { execFile } from "node:child_process";
import { promisify } from "node:util";
import fc from "fast-check";
import { expect } from "vitest";
import { Matrix } from "../src/index.js";

/** Sizes on both sides of the tile (4), the task (32, 128) and the panel's depth (256). */
export const size = fc.oneof(
  fc.integer({ min: 0, max: 40 }),
  fc.constantFrom(63, 127, 129, 255, 256, 257, 301),
);

/** Repeatable entries in (−1, 1), from the minimal standard generator. */
export function random(rows, columns, seed) {
  const matrix = Matrix.uninitialized(rows, columns);
  let state = 12345 + 7919 * seed;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      state = (state * 48271) % 2147483647;
      matrix.set(i, j, state / 2 ** 30 - 1);
    }
  }
  return matrix;
}

/** A random block at an odd place inside a frame, which shows any write outside it. */
export function framed(rows, columns, seed) {
  const frame = random(rows + 3, columns + 4, seed);
  return { frame, block: frame.block(1, 3, rows, columns) };
}

/** Makes a triangle well conditioned, both as a factor and as a symmetric matrix, and poisons the other one. */
export function dominant(matrix) {
  for (let i = 0; i < matrix.rows; i++) {
    matrix.set(i, i, matrix.get(i, i) + 2 + 2 * Math.sqrt(matrix.rows));
    matrix.row(i).fill(Number.NaN, i + 1);
  }
  return matrix;
}

/** The largest difference relative to the largest entry; infinite unless the NaNs are in the same places. */
export function distance(actual, expected) {
  let [difference, scale] = [0, Number.MIN_VALUE];
  for (let i = 0; i < expected.rows; i++) {
    for (let j = 0; j < expected.columns; j++) {
      const [x, y] = [actual.get(i, j), expected.get(i, j)];
      if (Number.isNaN(x) !== Number.isNaN(y)) return Number.POSITIVE_INFINITY;
      if (Number.isNaN(x)) continue;
      difference = Math.max(difference, Math.abs(x - y));
      scale = Math.max(scale, Math.abs(y));
    }
  }
  return difference / scale;
}

/**
 * Runs a module's text in a new process, with the exports of scenario.js in scope, and gives the JSON that it prints.
 * The process must end by itself and write nothing else.
 */
export async function inProcess(code, flags = []) {
  const scenario = new URL("scenario.js", import.meta.url);
  const start = `import { compute, computeUntilHelped, helped, linalg } from "${scenario}";
    const print = (value) => console.log(JSON.stringify(value));`;
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...flags, "--no-warnings", "--input-type=module", "-e", start + code],
    { timeout: 100_000 },
  );
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}
