/** What a link says, in its fragment, which browsers send to no server. */
export interface Link {
  /** The gallery entry whose view and simulated data are used. */
  readonly example?: string;
  readonly problem?: string;
}

function toBase64Url(text: string): string {
  const binary = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(encoded: string): string {
  const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(
    Uint8Array.from(binary, (c) => c.charCodeAt(0)),
  );
}

export function writeLink({ example, problem }: Link): string {
  // The length tells a link that was cut short from a problem with fewer lines.
  const parts = {
    ...(example !== undefined && { example }),
    ...(problem !== undefined && { problem: `${problem.length}.${toBase64Url(problem)}` }),
  };
  return `#${new URLSearchParams(parts)}`;
}

/** Gives nothing for a link that is damaged. */
export function readLink(fragment: string): Link | undefined {
  const parts = new URLSearchParams(fragment.replace(/^#/, ""));
  const example = parts.get("example") ?? undefined;
  const [length, encoded] = parts.get("problem")?.split(".") ?? [];
  if (length === undefined) return { example };
  try {
    const problem = fromBase64Url(encoded ?? "");
    return String(problem.length) === length ? { example, problem } : undefined;
  } catch {
    return undefined;
  }
}
