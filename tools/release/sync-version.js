// Changesets versions only what is under packages/. The root package and the citation follow the facade.
// The suffix sorts the root below the facade, whose name it shares, so that pnpm always links the facade.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { manifestOf, root } from "./workspace.js";

const { version } = manifestOf(join(root, "packages/weylgp"));

for (const [file, field, text] of [
  ["package.json", /"version": ".*"/, `"version": "${version}-git"`],
  ["CITATION.cff", /^version: .*/m, `version: ${version}`],
]) {
  const path = join(root, file);
  writeFileSync(path, readFileSync(path, "utf8").replace(field, text));
}
