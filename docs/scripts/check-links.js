// VitePress checks only that linked pages exist. This checks the built site's anchors, pictures and menus too.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "node-html-parser";
import { docs } from "./pages.js";

const site = join(docs, ".vitepress/dist");
const ORIGIN = "https://site.invalid";

const documents = new Map(
  readdirSync(site, { recursive: true })
    .filter((file) => file.endsWith(".html"))
    .map((file) => [join(site, file), { file, html: parse(readFileSync(join(site, file), "utf8")) }]),
);
const ids = new Map(
  [...documents].map(([path, { html }]) => [
    path,
    new Set(html.querySelectorAll("[id]").map(({ id }) => id)),
  ]),
);

function faultOf(element, file) {
  const address = element.getAttribute("href") ?? element.getAttribute("src");
  const { origin, pathname, hash } = new URL(address, `${ORIGIN}/${file}`);
  if (origin !== ORIGIN) return element.tagName === "A" ? [] : `${file}: ${address} is loaded from outside`;
  const path = join(site, decodeURIComponent(pathname).replace(/\/$/, "/index.html"));
  if (!existsSync(path)) return `${file}: ${address} does not exist`;
  // The playground's fragment is its state.
  if (!hash || pathname.startsWith("/playground/")) return [];
  return ids.get(path)?.has(decodeURIComponent(hash.slice(1)))
    ? []
    : `${file}: ${address} has no such anchor`;
}

const faults = [...documents.values()].flatMap(({ file, html }) =>
  html.querySelectorAll("[href], [src]").flatMap((element) => faultOf(element, file)),
);
if (faults.length > 0) {
  console.error([...new Set(faults)].join("\n"));
  process.exitCode = 1;
} else console.log(`No dead link in ${documents.size} pages.`);
