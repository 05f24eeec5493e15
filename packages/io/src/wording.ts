import { distance } from "fastest-levenshtein";
import type { Path } from "./errors.js";

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 24;

/** Replaces characters that would steer a terminal or reorder a line, one for one. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (found) =>
    /\s/.test(found) ? " " : "\ufffd",
  );
}

export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function list(items: readonly string[]): string {
  const shown = items.slice(0, LONGEST_LIST).join(", ");
  return items.length > LONGEST_LIST ? `${shown}, …` : shown;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function formatPath(path: Path): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${printable(step)}`));
  return steps.join("").replace(/^\./, "") || "the problem";
}

/** The candidate that `word` most likely misspells, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.slice(0, LONGEST_QUOTE).toLowerCase();
  let best: string | undefined;
  let least = Math.min(typed.length, Math.max(2, Math.floor(typed.length / 2)) + 1);
  for (const candidate of candidates) {
    const edits = distance(typed, candidate.slice(0, LONGEST_QUOTE).toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** A sentence that offers the nearest candidate, or else all of them. */
export function suggest(word: string, candidates: readonly string[]): string {
  const best = nearest(word, candidates);
  return best === undefined ? `Choose from ${list(candidates)}.` : `Did you mean ${quote(best)}?`;
}
