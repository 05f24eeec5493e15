import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { root } from "../../workspace.js";

/** The environment of a user's shell, without what the package managers that run this test have added. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig)$)|PNPM_(?!HOME)|TURBO_(?!CACHE_DIR)|NODE_PATH$|NODE_ENV$)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

/** An empty npm project outside the checkout, which is removed after the suite. `run` gives a command's output. */
export function newProject() {
  const folder = mkdtempSync(join(tmpdir(), "weylgp-install-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  cpSync(new URL("fixtures", import.meta.url), folder, { recursive: true });
  cpSync(join(root, "examples/paper/square-flow.yaml"), join(folder, "square-flow.yaml"));

  async function run(program, ...args) {
    try {
      return (await promisify(execFile)(program, args, { cwd: folder, env })).stdout;
    } catch (error) {
      throw new Error(error.message + error.stdout);
    }
  }
  return { folder, run };
}
