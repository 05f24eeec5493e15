import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { bundlers } from "./bundles.js";
import { compute } from "./scenario.js";
import { inProcess } from "./support.js";

describe.each(Object.entries(bundlers))("a browser build by %s", (_, bundle) => {
  test("is one file that runs on WebAssembly without Node, workers or SharedArrayBuffer", async () => {
    const files = await bundle();
    expect(files).toHaveLength(1);
    const code = `delete globalThis.SharedArrayBuffer; ${files[0]}; [scenario.compute(301).hash, scenario.helped()]`;
    expect([...runInNewContext(code, { atob })]).toEqual([compute(301).hash, 0]);
  });

  test("still starts workers in Node", async () => {
    const result = await inProcess(`${(await bundle())[0]};
      scenario.linalg.setThreads(2);
      print(await scenario.computeUntilHelped(200));`);
    expect(result).toEqual({ hashes: [compute().hash], helped: true, simd: true });
  });
});
