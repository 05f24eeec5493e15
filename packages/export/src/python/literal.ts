export type Data = number | string | null | readonly Data[] | { readonly [key: string]: Data };

const WIDTH = 110;

/** Anything but plain ASCII is escaped, so that a name stays a string whatever it holds and however the file is saved. */
function quoted(text: string): string {
  const escaped = text.replace(
    /[^ !#-[\]-~]/gu,
    (mark) => `\\U${mark.codePointAt(0)?.toString(16).padStart(8, "0")}`,
  );
  return `"${escaped}"`;
}

/** The shortest decimal of a double reads back as that double in Python too. */
function numeral(value: number): string {
  if (!Number.isFinite(value)) return `float("${value}")`;
  return Math.abs(value) < 2 ** 31 ? String(value) : value.toExponential();
}

/** A Python expression for the data, broken into lines where it is long. */
export function literal(data: Data, indent = ""): string {
  if (data === null) return "None";
  if (typeof data === "number") return numeral(data);
  if (typeof data === "string") return quoted(data);
  const inner = `${indent}    `;
  const isList = Array.isArray(data);
  const [open, close] = isList ? "[]" : "{}";
  const items = Object.entries(data).map(
    ([key, item]) => (isList ? "" : `${quoted(key)}: `) + literal(item, inner),
  );
  const flat = items.join(", ");
  if (inner.length + flat.length <= WIDTH - 20 && !flat.includes("\n")) return open + flat + close;
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (isList && last && last.length + item.length + 2 <= WIDTH)
      lines[lines.length - 1] = `${last} ${item},`;
    else lines.push(`${inner}${item},`);
  }
  return `${open}\n${lines.join("\n")}\n${indent}${close}`;
}
