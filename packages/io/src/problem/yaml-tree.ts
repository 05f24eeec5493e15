// The syntax tree of a problem file. JSON is read as the YAML that it is, so both have places.
import {
  type Alias,
  Composer,
  CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  visit,
  type YAMLError,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { InputError } from "../errors.js";
import { limits, occurrences } from "../limits.js";
import { errorAt, placeAt } from "../place.js";
import { printable, quote } from "../wording.js";
import { tooDeep } from "./plain-data.js";

export interface Tree {
  text: string;
  root: ParsedNode | null;
  /** What each alias stands for. */
  targets: Map<Alias, ParsedNode>;
}

export const TOO_MANY_ALIASES = `Aliases may be used ${limits.aliases} times and repeat ${limits.aliasedValues} values. Write the values out.`;

const NESTED_KEY =
  'A key starts inside another value. Line it up with its neighbours, or put text that holds ": " in quotes.';
const EXPLANATIONS: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "YAML does not allow a tab as indentation. Use spaces.",
  BLOCK_AS_IMPLICIT_KEY: NESTED_KEY,
  MULTILINE_IMPLICIT_KEY:
    'Expected "key: value", with a space after the colon, or "- " before an item of a list.',
  TAG_RESOLVE_FAILED: 'YAML takes "!" for the start of a tag. Remove it, or put the text in quotes.',
};

const REWORDINGS: [RegExp, string][] = [
  [
    /^Unexpected flow-\w+-start/,
    'A bracket starts inside a value. Put text that holds brackets in quotes, as in "x [m]".',
  ],
  [/end with a ]/, 'A "[" is not closed by here. Add the "]", or indent the lines that continue the list.'],
  [/end with a }/, 'A "{" is not closed by here. Add the "}", or indent the lines that continue the map.'],
];

function* tokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let aliases = 0;
  let previous = "";
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme[0] === "*" && previous !== CST.SCALAR && ++aliases > limits.aliases) {
      throw errorAt(text, parser.offset, parser.offset + lexeme.length, "limit", TOO_MANY_ALIASES);
    }
    previous = lexeme;
    for (const token of parser.next(lexeme)) {
      yield token;
      // Only the first error is reported, and a file that is not YAML has one at every character.
      if (token.type === "error") return yield* parser.end();
    }
    // The stack also holds the document and the scalar in hand.
    if (parser.stack.length > limits.nesting + 2) throw tooDeep({ place: placeAt(text, parser.offset - 1) });
  }
  yield* parser.end();
}

export function isPlain(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === "PLAIN";
}

function openParentheses({ source }: Scalar.Parsed): number {
  return source.split("(").length - source.split(")").length;
}

/** YAML cuts `[normal(u, v) = 0]` at the comma. This joins the pieces again, if their parentheses close. */
function rejoin<T>(items: T[], text: string, head: (item: T) => unknown, tail: (item: T) => unknown): T[] {
  const joined: T[] = [];
  for (let index = 0; index < items.length; index++) {
    joined.push(items[index]);
    const first = head(items[index]);
    if (!isPlain(first)) continue;
    let open = openParentheses(first);
    for (let next = index + 1; open > 0 && next <= index + limits.names && next < items.length; next++) {
      const piece = tail(items[next]);
      if (!isPlain(piece) || (piece.source.includes("(") && !piece.source.includes(")"))) break;
      open += openParentheses(piece);
      if (open !== 0) continue;
      first.range = [first.range[0], piece.range[1], piece.range[2]];
      first.value = first.source = text.slice(first.range[0], piece.range[1]);
      index = next;
    }
  }
  return joined;
}

function mendCommas(node: unknown, text: string): void {
  if (isSeq(node) && node.flow) {
    const itself = (item: unknown) => item;
    (node as YAMLSeq).items = rejoin(node.items, text, itself, itself);
  } else if (isMap(node) && node.flow) {
    (node as YAMLMap).items = rejoin(
      node.items,
      text,
      ({ value }) => value,
      ({ key, value }) => value === null && key,
    );
  }
}

/** @throws InputError at the first syntax error. */
export function parseTree(decoded: string): Tree {
  if (occurrences(decoded, ",\n", limits.problemItems) > limits.problemItems) {
    const message = `The problem file has more than ${limits.problemItems} lines and commas. Move its readings to a data file.`;
    throw new InputError("limit", message);
  }
  // Text from web pages has no-break spaces, and JSON from editors has comments. Offsets stay as they are.
  const text = decoded.replace(/[\u00a0\u202f]/g, " ");
  const yaml = text.replace(/^([ \t]*)\/\//gm, "$1# ");
  // The core schema, whatever the file declares, keeps y, n, no and on as names.
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  const [document, ...others] = composer.compose(tokens(yaml), true, yaml.length);
  const error = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (error) {
    const message =
      EXPLANATIONS[error.code] ??
      REWORDINGS.find(([pattern]) => pattern.test(error.message))?.[1] ??
      `${printable(error.message.slice(0, 200))}. Check the brackets, quotes and indentation here and just above.`;
    throw errorAt(text, Math.min(error.pos[0], text.trimEnd().length), error.pos[1], "syntax", message);
  }
  const second = others.find(({ contents }) => contents && !(isScalar(contents) && contents.value === null));
  if (second) {
    const message =
      'A second document starts here, but a file holds one problem. Remove the "---" or split the file.';
    throw errorAt(text, second.range[0], second.range[0] + 3, "syntax", message);
  }

  const anchors = new Map<string, ParsedNode>();
  const targets: Tree["targets"] = new Map();
  visit(document, {
    Node(_, node) {
      mendCommas(node, text);
      if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
      if (!isAlias(node)) return;
      const target = anchors.get(node.source);
      const [start, end] = (node as Alias.Parsed).range;
      const message = `YAML takes "*" for an alias, but no anchor ${quote(`&${node.source}`)} comes before it. Add one, or remove the "*".`;
      if (!target) throw errorAt(text, start, end, "syntax", message);
      targets.set(node, target);
    },
  });
  return { text, root: document.contents, targets };
}
