// Which header means which name. Closer matches are made first, so T and t can both be found.
import type { Cell } from "./table.js";

const BRACKETED_UNIT = /\s?(?:\[[^[\]]*\]|\([^()]*\)|\{[^{}]*\})$/;
const SPACED_UNIT =
  /(?:, | in | \/ | )(?:[nμumckMG]?(?:m|s|g|K|N|T|V|A|W|Pa|Hz)|px|pixels?|deg|rad|°[CF]?|%)(?:\/\S+)?$/;
const LONGEST = 256;

/** Drops what does not show, and the quotes or the apostrophe that keep a name text. */
function tidy(header: string): string {
  const visible = header
    .slice(0, LONGEST)
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ");
  return visible.trim().replace(/^['“‘](.*?)['”’]?$/, "$1");
}

function withoutUnit(header: string): string {
  return header.replace(BRACKETED_UNIT.test(header) ? BRACKETED_UNIT : SPACED_UNIT, "");
}

export function lengthUnit(header: string): string | undefined {
  const tidied = tidy(header);
  return /^[\s,/[({]*(?:in )?([nμumck]?m|px|pixels?|in|ft)[\])}]?$/.exec(
    tidied.slice(withoutUnit(tidied).length),
  )?.[1];
}

/** A header as each step of the search sees it: exact, tidied, without its unit, the same in any case, before a slash. */
function headerKeys(header: string): string[] {
  const tidied = tidy(header);
  const bare = withoutUnit(tidied);
  const stem = bare.split("/")[0].trimEnd();
  return [header, tidied, bare, stem, tidied.toLowerCase(), bare.toLowerCase(), stem.toLowerCase()];
}

function wantedKeys(wanted: string): string[] {
  const tidied = tidy(wanted);
  const folded = tidied.toLowerCase();
  return [wanted, tidied, tidied, tidied, folded, folded, folded];
}

const STEPS = 7;
const SLASH_STEPS = [3, 6];

export interface Match {
  /** 0-based columns by name. */
  columns: Map<string, number>;
  /** Names that were matched to the part of a header before a slash. */
  loose: string[];
  /** Names that fit several columns equally well, with those columns. */
  rivals: Map<string, number[]>;
  /** Pairs of names that fit one column equally well. */
  shared: [string, string][];
}

/** Prepares a search for names, each under a header or a 1-based column number. */
export function headerMatcher(
  wanted: ReadonlyMap<string, string | number>,
): (cells: readonly Cell[]) => Match {
  const numbered = [...wanted].flatMap(([name, at]) =>
    typeof at === "number" ? [[name, at - 1] as const] : [],
  );
  const named = [...wanted].flatMap(([name, at]) =>
    typeof at === "string" ? [{ name, keys: wantedKeys(at) }] : [],
  );

  return (cells) => {
    const match: Match = { columns: new Map(numbered), loose: [], rivals: new Map(), shared: [] };
    const keys = cells.map(({ text }) => headerKeys(text));
    for (let step = 0; step < STEPS; step++) {
      const taken = new Set(match.columns.values());
      const free = new Map<string, number[]>();
      keys.forEach((key, column) => {
        if (taken.has(column)) return;
        if (!free.has(key[step])) free.set(key[step], []);
        free.get(key[step])?.push(column);
      });
      const claims = new Map<number, string>();
      for (const { name, keys } of named) {
        const found = match.columns.has(name) ? undefined : free.get(keys[step]);
        if (!found) continue;
        const other = claims.get(found[0]);
        if (other !== undefined) match.shared.push([other, name]);
        if (found.length > 1) match.rivals.set(name, found);
        if (SLASH_STEPS.includes(step)) match.loose.push(name);
        claims.set(found[0], name);
        match.columns.set(name, found[0]);
      }
    }
    return match;
  };
}
