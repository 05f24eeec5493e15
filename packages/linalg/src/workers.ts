/** Starts the threads that help with the queue. Nothing waits for them, so one that never starts costs only speed. */
import type { Engine } from "./engine.js";
import {
  ALLOWED,
  FAILED,
  HELPED,
  MAX_THREADS,
  SCRATCH,
  SCRATCH_BYTES,
  UNCLAIMED,
  UNFINISHED,
} from "./layout.js";

/** Each worker costs about 10 MB, so more than this must be asked for. */
const DEFAULT_THREADS = 8;

/** Text rather than a function, which bundlers and coverage tools would rewrite. */
const SERVE = `({ module, memory, index }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  const words = new Int32Array(memory.buffer, 0, ${SCRATCH / 4});
  kernels.setScratch(${SCRATCH} + index * ${SCRATCH_BYTES});
  for (;;) {
    const allowed = Atomics.load(words, ${ALLOWED / 4});
    if (index >= allowed) {
      Atomics.wait(words, ${ALLOWED / 4}, allowed);
    } else if (!kernels.changesSoon(${UNCLAIMED}, 0)) {
      Atomics.wait(words, ${UNCLAIMED / 4}, 0);
    } else if (index < Atomics.load(words, ${ALLOWED / 4})) {
      try {
        Atomics.add(words, ${HELPED / 4}, kernels.drain());
      } catch {
        Atomics.store(words, ${FAILED / 4}, 1);
        Atomics.sub(words, ${UNFINISHED / 4}, 1);
        Atomics.notify(words, ${UNFINISHED / 4});
        return;
      }
    }
  }
}`;

interface Assignment {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly index: number;
}

interface Platform {
  readonly cores: number;
  start(assignment: Assignment): void;
}

interface NodeProcess {
  getBuiltinModule?: {
    (name: "node:os"): { availableParallelism(): number };
    (
      name: "node:worker_threads",
    ): {
      Worker: new (
        source: string,
        options: object,
      ) => { on(event: "error", listener: () => void): void; unref(): void };
    };
  };
}

function nodePlatform(): Platform | undefined {
  const { process } = globalThis as { process?: NodeProcess };
  if (!process?.getBuiltinModule) return undefined;
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  return {
    cores: process.getBuiltinModule("node:os").availableParallelism(),
    start(workerData) {
      const source = `(${SERVE})(process.getBuiltinModule("node:worker_threads").workerData)`;
      // The host's flags, preloaded modules and streams are of no use to the worker.
      const worker = new Worker(source, {
        eval: true,
        workerData,
        execArgv: [],
        env: {},
        stdout: true,
        stderr: true,
      });
      worker.on("error", () => {});
      worker.unref();
    },
  };
}

/** Only an isolated page may share memory, and only its workers may block. */
function browserPlatform(): Platform | undefined {
  const inWorker = "DedicatedWorkerGlobalScope" in globalThis;
  if (!inWorker || !globalThis.crossOriginIsolated) return undefined;
  return {
    cores: navigator.hardwareConcurrency,
    start(assignment) {
      const source = `onmessage = ({ data }) => (${SERVE})(data)`;
      const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      const worker = new Worker(url);
      URL.revokeObjectURL(url);
      worker.onerror = (event) => event.preventDefault();
      worker.postMessage(assignment);
    },
  };
}

let platform: Platform | null | undefined;
let requested: number | undefined;
let started = 1;

/**
 * Sets how many threads large operations may use, the calling one included; at most 16 are used.
 * Without an argument it restores the default: one for each core, up to 8. Results never depend on it.
 * @throws RangeError unless the count is a positive whole number.
 */
export function setThreads(count?: number): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
    throw new RangeError(`The number of threads must be a whole number from 1, but is ${count}.`);
  }
  requested = count;
}

/** Lets up to `wanted` threads work on the queue, starting those that are missing. */
export function recruit({ module, memory, words }: Engine, wanted: number): void {
  if (platform === undefined) platform = nodePlatform() ?? browserPlatform() ?? null;
  if (!platform) return;
  const allowed = Math.min(requested ?? Math.min(platform.cores, DEFAULT_THREADS), MAX_THREADS);
  if (Atomics.exchange(words, ALLOWED / 4, allowed) < allowed) Atomics.notify(words, ALLOWED / 4);
  try {
    while (started < Math.min(allowed, wanted)) platform.start({ module, memory, index: started++ });
  } catch {
    // Threads are forbidden or exhausted; the calling thread runs whatever nobody else claims.
  }
}

/** Whether there may be workers. If so, this thread is one that may block. */
export function hasWorkers(): boolean {
  return started > 1;
}
