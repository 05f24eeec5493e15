import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const docs = fileURLToPath(new URL("..", import.meta.url));
export const root = join(docs, "..");

const GENERATED = ["api", "node_modules", "public", ".vitepress"];

function markdownIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return GENERATED.includes(entry.name) ? [] : markdownIn(path);
    return path.endsWith(".md") ? [path] : [];
  });
}

/** The README and every written page, by their paths from the root. */
export const pages = [...readdirSync(root).filter((name) => name === "README.md"), ...markdownIn("docs")];

export const read = (path) => readFileSync(join(root, path), "utf8");

/** What a reader's folder holds. */
export const workplace = { modules: join(docs, "node_modules"), folders: [join(root, "examples")] };
