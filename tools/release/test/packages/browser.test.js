import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { manifestOf, packages, root } from "../../workspace.js";

const libraries = [
  ...packages.filter(({ bin }) => !bin),
  { ...manifestOf(root), name: "the root", folder: root },
];
const entries = libraries.flatMap(({ name, folder, exports }) =>
  Object.entries(exports).flatMap(([key, target]) =>
    target.default ? [[name, key, join(folder, target.default)]] : [],
  ),
);

/** esbuild refuses a Node module in a browser build, wherever among the dependencies it is imported. */
async function browserBuild(entry) {
  const options = {
    bundle: true,
    platform: "browser",
    globalName: "library",
    write: false,
    logLevel: "silent",
  };
  return (await build({ ...options, entryPoints: [entry] })).outputFiles[0].text;
}

test.each(entries)("%s (%s) builds for browsers, and loads without Node's globals", async (_, __, entry) => {
  const context = createContext({ TextDecoder, TextEncoder });
  runInContext(await browserBuild(entry), context);
  expect(Object.keys(context.library)).not.toEqual([]);
});

test("the command does not build for browsers", async () => {
  await expect(browserBuild(join(root, "packages/cli/dist/index.js"))).rejects.toThrow(
    'Could not resolve "node:',
  );
});
