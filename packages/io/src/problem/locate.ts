import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from "yaml";
import { decode, type Source, sizeOf } from "../decode.js";
import { InputError, type Path, type Place } from "../errors.js";
import { limits } from "../limits.js";
import { lineEnd, placeAt } from "../place.js";
import { parseTree, type Tree } from "./yaml-tree.js";

const ESCAPE = /\\(?:x..|u....|U........|[\s\S])/y;

/** Where a scalar's character stands in the file. Quoting and folding only change escapes and white space. */
function sourceOffset(text: string, { range, source, type }: Scalar.Parsed, offset: number): number {
  let at = type === "PLAIN" ? range[0] : type?.startsWith("QUOTE") ? range[0] + 1 : lineEnd(text, range[0]);
  let toPass = source.slice(0, offset).replace(/\s/g, "").length;
  const atEnd = source.slice(offset).trim() === "";
  while (at < range[1] && !(atEnd && toPass === 0)) {
    ESCAPE.lastIndex = at;
    const escaped = type === "QUOTE_DOUBLE" && ESCAPE.exec(text);
    const written = escaped ? escaped[0] : type === "QUOTE_SINGLE" && text[at] === "'" ? "''" : text[at];
    if (!/^(\\?\s|\\[nrt])/.test(written) && toPass-- === 0) break;
    at += written.length;
  }
  return Math.min(at, range[1]);
}

/** The place of a path, or of the deepest part of it that the file has. */
export function placeIn({ text, root, targets }: Tree, path: Path, offset?: number | "key"): Place {
  let node = root;
  let key: ParsedNode | undefined;
  let found = true;
  for (const step of path) {
    // A lone value stands for a list of one.
    if (step === 0 && !isSeq(node)) continue;
    const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && key.source === String(step));
    const child: ParsedNode | null | undefined = pair
      ? pair.value
      : isSeq(node)
        ? node.items[Number(step)]
        : null;
    if (!child) {
      found = false;
      break;
    }
    key = pair ? pair.key : undefined;
    node = isAlias(child) ? (targets.get(child) ?? child) : child;
  }
  if (!node) return placeAt(text, 0);
  if (found && isScalar(node) && typeof offset === "number") {
    const start = sourceOffset(text, node, offset);
    const word = /^[\p{L}\p{M}\p{N}_.]+/u.exec(text.slice(start, node.range[1]));
    return placeAt(text, start, start + (word?.[0].length ?? 1));
  }
  const [start, end] = node.range;
  const marked = key && (offset === "key" || start === end || lineEnd(text, start) < end - 1) ? key : node;
  return placeAt(text, marked.range[0], Math.min(marked.range[1], lineEnd(text, marked.range[0])));
}

/**
 * Finds the `path` of an error in the problem file that it came from, and its `offset` inside the expression
 * there. Gives undefined if the file cannot be parsed.
 */
export function locate(
  source: Source,
  path: Path,
  offset?: number,
  options: { encoding?: string } = {},
): Place | undefined {
  if (sizeOf(source) > limits.problemSize) return undefined;
  try {
    return placeIn(parseTree(decode(source, options.encoding).text), path, offset);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
