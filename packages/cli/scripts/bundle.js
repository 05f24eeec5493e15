// Joins the command and its libraries into one script, and stores its bytecode. Node takes longer to load and compile
// their modules than most commands take to run.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { CODE_CACHE, compileBundle, loadBundle } from "../dist/code-cache.js";

const PROBLEM = "../../examples/paper/square-flow.yaml";

for (const file of readdirSync("dist")) if (file.startsWith("bundle")) rmSync(join("dist", file));

const bundle = (name, options) =>
  build({
    outfile: `dist/${name}.cjs`,
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    // A script cannot import, and has no address but the one that its loader passes.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict";' },
    metafile: true,
    ...options,
  });

const results = await Promise.all([
  bundle("bundle", {
    entryPoints: ["dist/index.js"],
    // The first three read files of their own. The last is five times as large as all the rest, and seldom needed.
    external: ["pdfkit", "fontkit", "@resvg/resvg-wasm", "./bundle-hdf5.cjs"],
    alias: { h5wasm: "./bundle-hdf5.cjs" },
  }),
  bundle("bundle-hdf5", {
    stdin: { contents: 'export * from "h5wasm";', resolveDir: "../formats" },
    define: { "import.meta.url": "__filename" },
  }),
]);

// Text in ASCII loads several times faster. esbuild escapes all other characters but those in regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync("dist/bundle.cjs", readFileSync("dist/bundle.cjs", "utf8").replace(/[\x80-\uffff]/g, escaped));

// V8 compiles a function at its first call, so a short fit decides what is stored.
const script = compileBundle();
const { main } = loadBundle(script);
const scratch = mkdtempSync(join(tmpdir(), "weylgp-"));
const [points, model] = ["points.csv", "model.json"].map((name) => join(scratch, name));
for (const command of [
  ["predict", PROBLEM, "--grid", "5", "--out", points],
  ["fit", PROBLEM, "--data", points, "--out", model, "--no-leave-one-out"],
]) {
  if ((await main([...command, "--quiet"])) !== 0) throw new Error("The bundled command fails.");
}
rmSync(scratch, { recursive: true });
writeFileSync(CODE_CACHE, script.createCachedData());

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const libraries = inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
const notices = [...new Set(libraries)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(join(folder, file), "utf8")),
  ].join("\n\n");
});
writeFileSync("dist/bundle.licenses.txt", notices.join("\n\n"));
