// Draws each picture under /figures/ by running the commands of the page that shows it, so the two cannot differ.
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { replay, scratchFolder } from "@weylgp/doctest/folder";
import { docs, pages, read, workplace } from "./pages.js";

const target = join(docs, "public/figures");
mkdirSync(target, { recursive: true });

for (const markdown of pages.map(read)) {
  const names = [...markdown.matchAll(/\]\(\/figures\/(.+?)\)/g)].map((match) => match[1]);
  if (names.length === 0) continue;
  const folder = scratchFolder(workplace);
  try {
    await replay(markdown, folder);
    for (const name of names) copyFileSync(join(folder, name), join(target, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
