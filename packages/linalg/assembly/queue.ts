/**
 * The consuming end of the task queue that src/runtime/queue.ts fills; src/runtime/layout.ts describes its words.
 * A task belongs to whoever claims it, so nobody ever waits for a thread that has not started.
 */
import { packPanel } from "./pack";
import { addStencilGram, multiplyStencil, spreadStencil, stencilForms } from "./stencil";
import { solvePanel } from "./triangle";
import { updateBlock } from "./update";
import { sumSquares } from "./vector";

const UNCLAIMED: usize = 0;
const UNFINISHED: usize = 64;
const COUNT: usize = 128;
const TASKS: usize = 4096;
const TASK_BYTES = 64;

enum Kind {
  Pack,
  Solve,
  Update,
  Multiply,
  Spread,
  Gram,
  Forms,
  Squares,
}

/** Runs tasks until none is left to claim, and returns how many it ran. */
export function drain(): i32 {
  let done = 0;
  for (let left = atomic.load<i32>(UNCLAIMED); left > 0; left = atomic.load<i32>(UNCLAIMED)) {
    if (atomic.cmpxchg<i32>(UNCLAIMED, left, left - 1) !== left) continue;
    // Read only after the claim, which keeps the batch from ending and the count from changing.
    run(TASKS + (atomic.load<i32>(COUNT) - left) * TASK_BYTES);
    if (atomic.sub<i32>(UNFINISHED, 1) === 1) atomic.notify(UNFINISHED, 1);
    done++;
  }
  return done;
}

/** Watches a word for some tens of microseconds, which is less than it costs to sleep and be woken. */
export function changesSoon(address: usize, value: i32): bool {
  for (let spin = 0; spin < 200_000; spin++) if (atomic.load<i32>(address) !== value) return true;
  return false;
}

function run(task: usize): void {
  const a = load<i32>(task, 4);
  const b = load<i32>(task, 8);
  const c = load<i32>(task, 12);
  const d = load<i32>(task, 16);
  const e = load<i32>(task, 20);
  const f = load<i32>(task, 24);
  const g = load<i32>(task, 28);
  const h = load<i32>(task, 32);
  const i = load<i32>(task, 36);
  const kind = load<i32>(task);
  if (kind === Kind.Pack) packPanel(a, b, c, d, e, f);
  else if (kind === Kind.Solve) solvePanel(a, b, c, d, e, f, g);
  else if (kind === Kind.Update)
    updateBlock(a, b, c, d, e, f, g, h, load<f64>(task, 48), load<f64>(task, 56));
  else if (kind === Kind.Multiply) multiplyStencil(a, b, c, d, e, f, g, h, i);
  else if (kind === Kind.Spread) spreadStencil(a, b, c, d, e, f, g, h, i);
  else if (kind === Kind.Gram) addStencilGram(a, b, c, d, e, f, g, h);
  else if (kind === Kind.Forms) stencilForms(a, b, c, d, e, f, g, h);
  else sumSquares(a, b, c, d, e);
}
