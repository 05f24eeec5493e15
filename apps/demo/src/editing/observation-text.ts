// Observations are edited in the problem's text by splicing, so that all else stays as it was typed.
import { isMap, isScalar, isSeq, type ParsedNode, parseDocument, stringify } from "yaml";
import type { Observation } from "../engine/protocol";

const splice = (text: string, from: number, to: number, insert: string) =>
  text.slice(0, from) + insert + text.slice(to);

const lineStart = (text: string, at: number) => text.lastIndexOf("\n", at - 1) + 1;
const lineEnd = (text: string, at: number) => `${text}\n`.indexOf("\n", at);

/** Block collections end after their last line break. */
const endOf = (text: string, { range }: ParsedNode) => text.slice(0, range[1]).trimEnd().length;

export function formatObservation(values: Observation): string {
  const pairs = Object.entries(values).map(([name, value]) => `${stringify(name).trim()}: ${value}`);
  return `{ ${pairs.join(", ")} }`;
}

/** Sets the observation at `row`, adds one if `row` is past the last, or removes it if there are no `values`. */
export function withObservation(text: string, row: number, values?: Observation): string {
  const root = parseDocument(text, { schema: "failsafe" }).contents;
  if (!isMap(root)) return text;
  const pair = root.items.find(({ key }) => isScalar(key) && key.value === "observations");
  const items = isSeq(pair?.value) ? pair.value.items : [];
  const item = items.at(row);
  const written = values && formatObservation(values);
  if (item && written) return splice(text, item.range[0], endOf(text, item), written);
  if (!item && !written) return text;

  const list = pair?.value;
  if (isSeq(list) && !list.flow && (written || items.length > 1)) {
    const indent = text.slice(lineStart(text, list.range[0]), list.range[0]);
    const end = lineEnd(text, endOf(text, item ?? items[items.length - 1]));
    if (!item) return splice(text, end, end, `\n${indent}- ${written}`);
    return splice(text, text.lastIndexOf(`\n${indent}-`, item.range[0]), end, "");
  }

  const kept = items.filter((other) => other !== item).map(({ range }) => text.slice(range[0], range[1]));
  const all = written ? [...kept, written] : kept;
  const indent = root.flow ? "" : text.slice(lineStart(text, root.range[0]), root.range[0]);
  const isInline = root.flow || all.length === 0 || kept.length > 0;
  const whole = `observations:${isInline ? ` [${all.join(", ")}]` : `\n${indent}  - ${written}`}`;
  if (pair) return splice(text, pair.key.range[0], endOf(text, pair.value ?? pair.key), whole);
  const last = root.items[root.items.length - 1];
  const end = endOf(text, last.value ?? last.key);
  if (root.flow) return splice(text, end, end, `, ${whole}`);
  return splice(text, lineEnd(text, end), lineEnd(text, end), `\n${indent}${whole}`);
}
