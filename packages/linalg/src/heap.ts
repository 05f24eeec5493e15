/** Storage for matrices: ranges of the WebAssembly memory, or ordinary arrays where there is none. */
import { type Engine, engine } from "./engine.js";
import { MemoryLimitError } from "./errors.js";
import { FreeList } from "./free-list.js";
import { HEAP, MAX_BYTES, PAGE_BYTES } from "./layout.js";

const CACHE_LINE = 64;
const GROWTH = 2 ** 24;

interface Range {
  readonly start: number;
  readonly size: number;
}

let freeList: FreeList | undefined;
let collected: FinalizationRegistry<Range> | undefined;
let used = 0;
/** Memory from here on has never been handed out, so it is zero and takes no physical pages. */
let untouched = HEAP;

function ranges(): FreeList {
  freeList ??= new FreeList(HEAP, engine()?.capacity ?? MAX_BYTES);
  return freeList;
}

/** Bytes held by matrices that have been neither freed nor collected. */
export function usedBytes(): number {
  return used;
}

/** Bytes of the largest matrix that can be made now: a little under 4 GiB while there is no other. */
export function availableBytes(): number {
  return ranges().largest;
}

export class Allocation {
  readonly data: Float64Array;
  #range: Range | undefined;

  /** `purpose` names the array in the {@link MemoryLimitError} that is thrown if it does not fit. */
  constructor(length: number, zero: boolean, purpose: () => string) {
    const size = Math.max(1, Math.ceil((length * 8) / CACHE_LINE)) * CACHE_LINE;
    const start = ranges().take(size);
    if (start === undefined) {
      throw tooLarge(
        purpose(),
        size,
        `only ${megabytes(availableBytes())} are left of the 4 GiB that WebAssembly can address`,
      );
    }
    try {
      const host = engine();
      this.data = host ? place(host, start, length, zero) : new Float64Array(length);
    } catch {
      ranges().give(start, size);
      throw tooLarge(purpose(), size, "the system refused that much memory");
    }
    used += size;
    this.#range = { start, size };
    collected ??= new FinalizationRegistry(release);
    // The array is watched, not its owner: code that fills a matrix often keeps nothing else.
    collected.register(this.data, this.#range, this);
  }

  get freed(): boolean {
    return !this.#range;
  }

  free(): void {
    if (!this.#range) return;
    collected?.unregister(this);
    release(this.#range);
    this.#range = undefined;
  }
}

function place({ memory, capacity }: Engine, start: number, length: number, zero: boolean): Float64Array {
  const end = start + length * 8;
  const size = memory.buffer.byteLength;
  if (end > size) memory.grow((Math.min(capacity, Math.ceil(end / GROWTH) * GROWTH) - size) / PAGE_BYTES);
  const data = new Float64Array(memory.buffer, start, length);
  if (zero) data.fill(0, 0, Math.max(0, untouched - start) / 8);
  untouched = Math.max(untouched, end);
  return data;
}

function release({ start, size }: Range): void {
  ranges().give(start, size);
  used -= size;
}

function tooLarge(purpose: string, size: number, cause: string): MemoryLimitError {
  return new MemoryLimitError(
    `${purpose} needs ${megabytes(size)}, but ${cause}. Solve a smaller problem, or free matrices that are no longer needed.`,
  );
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MiB`;
}
