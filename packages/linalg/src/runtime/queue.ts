/**
 * Batches of independent tasks, run by the calling thread and any workers that turn up.
 * Tasks write disjoint entries, and how work is cut up never depends on the number of threads,
 * so results are the same to the bit.
 */
import { type Engine, engine } from "./engine.js";
import { COUNT, FAILED, MAX_TASKS, TASK_BYTES, TASKS, UNCLAIMED, UNFINISHED } from "./layout.js";
import { hasWorkers, recruit } from "./workers.js";

/** In the order of `Kind` in assembly/queue.ts. */
const KINDS = { pack: 0, solve: 1, update: 2, multiply: 3, spread: 4, gram: 5, forms: 6, squares: 7 };

/** Operations in a batch that repay waking a worker. */
const WORTH_WAKING = 2e6;

/** Operations in a batch that outlast some work of the calling thread. Packing takes fewer. */
const WORTH_OVERLAPPING = 1e7;

/** What the calling thread does when the workers next have a long batch. */
let waiting: (() => void) | undefined;
let isOverlapping = false;

function runWaiting(): void {
  const work = waiting;
  waiting = undefined;
  isOverlapping = true;
  try {
    work?.();
  } finally {
    isOverlapping = false;
  }
}

/**
 * Runs both, and `meanwhile` while the workers begin the first long step of `operations`, so it must not touch their
 * matrices. The queue is then taken: any operation in it falls back on the plain loops.
 */
export function overlap(operations: () => void, meanwhile: () => void): void {
  if (waiting || isOverlapping) {
    operations();
    meanwhile();
    return;
  }
  waiting = meanwhile;
  try {
    operations();
    runWaiting();
  } finally {
    waiting = undefined;
  }
}

export class Queue {
  readonly engine: Engine;
  #count = 0;
  #cost = 0;
  #sharedCost = 0;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** `cost` is the task's time, counted in floating-point operations of the micro-kernel. */
  add(kind: keyof typeof KINDS, cost: number, integers: readonly number[], alpha = 0, beta = 0): void {
    if (this.#count === MAX_TASKS) this.run();
    const { words, doubles } = this.engine;
    const task = TASKS + this.#count++ * TASK_BYTES;
    words[task / 4] = KINDS[kind];
    for (let i = 0; i < integers.length; i++) words[task / 4 + 1 + i] = integers[i];
    doubles[task / 8 + 6] = alpha;
    doubles[task / 8 + 7] = beta;
    this.#cost += cost;
  }

  /** Runs the tasks added so far. The calling thread does `meanwhile` before it joins in. */
  run(meanwhile?: () => void): void {
    const { words, kernels } = this.engine;
    const [count, cost] = [this.#count, this.#cost];
    this.#count = 0;
    this.#cost = 0;
    if (cost >= WORTH_WAKING) {
      this.#sharedCost += cost;
      recruit(this.#sharedCost);
    }
    Atomics.store(words, COUNT / 4, count);
    Atomics.store(words, UNFINISHED / 4, count);
    Atomics.store(words, UNCLAIMED / 4, count);
    if (cost >= WORTH_WAKING && hasWorkers()) Atomics.notify(words, UNCLAIMED / 4, count);
    try {
      meanwhile?.();
      if (cost >= WORTH_OVERLAPPING) runWaiting();
    } finally {
      kernels.drain();
      this.#awaitWorkers();
    }
  }

  #awaitWorkers(): void {
    const { words, kernels } = this.engine;
    for (
      let left = Atomics.load(words, UNFINISHED / 4);
      left > 0;
      left = Atomics.load(words, UNFINISHED / 4)
    ) {
      if (!kernels.changesSoon(UNFINISHED, left)) Atomics.wait(words, UNFINISHED / 4, left);
    }
    if (Atomics.exchange(words, FAILED / 4, 0)) {
      throw new Error(
        "A worker thread failed in the middle of a matrix operation, whose result is spoilt. Run it again.",
      );
    }
  }
}

let shared: Queue | undefined;

/** The one queue of this thread; undefined where there is no WebAssembly, and while a batch is under way. */
export function taskQueue(): Queue | undefined {
  const running = engine();
  if (running) shared ??= new Queue(running);
  return isOverlapping ? undefined : shared;
}
