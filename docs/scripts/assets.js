// Copies what other packages build into the site.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { docs, root } from "./pages.js";

for (const [source, name] of [
  ["apps/demo/dist", "playground"],
  ["apps/demo/public/icon.svg", "icon.svg"],
  ["packages/io/dist/problem.schema.json", "problem.schema.json"],
]) {
  const target = join(docs, "public", name);
  rmSync(target, { recursive: true, force: true });
  cpSync(join(root, source), target, { recursive: true });
}
