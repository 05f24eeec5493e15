import type { Control, Progress } from "./types.js";

/** Called between blocks of work. Throws if the work has been aborted. */
export type Tick = (done: number, total: number) => void;

export function ticker({ signal, onProgress }: Control, stage: Progress["stage"]): Tick {
  signal?.throwIfAborted();
  return (done, total) => {
    onProgress?.({ stage, done, total });
    signal?.throwIfAborted();
  };
}
