// Compiling the bundle takes longer than a small command runs, so the build stores V8's bytecode beside it. Node's own
// cache needs version 22.1 and a first, slow run.
import type * as Vm from "node:vm";
import type * as Command from "./index.js";

// An import would also load all that these modules put off until it is asked for.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { Script } = process.getBuiltinModule("node:vm");

const BUNDLE = new URL("bundle.cjs", import.meta.url);

/** Bytecode is read only by the kind of Node that wrote it. Any other compiles the bundle. */
export const CODE_CACHE = new URL(
  `bundle-${process.version}-${process.platform}-${process.arch}.cache`,
  import.meta.url,
);

export function compileBundle(): Vm.Script {
  return new Script(`(function (module, require, bundleUrl) {${readFileSync(BUNDLE, "ascii")}\n})`, {
    filename: fileURLToPath(BUNDLE),
    cachedData: existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined,
  });
}

export function loadBundle(script = compileBundle()): typeof Command {
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(BUNDLE), BUNDLE.href);
  return module.exports as typeof Command;
}
