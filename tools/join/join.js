#!/usr/bin/env node
// Joins the compiled modules of the package in this folder into the few files that its exports name for Node, which takes
// longer to find and open a module than to compile it. Bundlers, by the condition `module`, get the single ones, and can
// drop them whole.
import { readFileSync, rmSync } from "node:fs";
import { basename, isAbsolute, resolve } from "node:path";
import { rollup } from "rollup";

const FOLDER = "dist/node";

const { exports, imports = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.values(exports).filter((target) => target.node);

// All entries in one build, so that they share one copy of each class and of all state.
const joined = await rollup({
  input: Object.fromEntries(entries.map((target) => [basename(target.node, ".js"), target.default])),
  external: (specifier) => !/^[.#]/.test(specifier) && !isAbsolute(specifier),
  plugins: [{ name: "imports", resolveId: (specifier) => imports[specifier] && resolve(imports[specifier]) }],
  preserveEntrySignatures: "strict",
  treeshake: false,
});
rmSync(FOLDER, { recursive: true, force: true });
await joined.write({ dir: FOLDER, hoistTransitiveImports: false, minifyInternalExports: false });
