import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

/**
 * Runs each `js` block of a Markdown page as a module in the page's folder, against the built packages.
 * What a block prints must equal its `// =>` comments, one for each line.
 */
export function testExamples(page) {
  const blocks = [...readFileSync(page, "utf8").matchAll(/^```js\n(.*?)^```$/gms)].map((match) => match[1]);
  const cwd = fileURLToPath(new URL(".", page));

  test("the page has an example", () => expect(blocks).not.toEqual([]));

  test.each(blocks.map((code, index) => [index + 1, code]))(
    "example %i prints what it says",
    async (_, code) => {
      const promised = [...code.matchAll(/\/\/ => ?(.*)$/gm)].map((match) => match[1]);
      const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", code], {
        cwd,
        env: { ...process.env, FORCE_COLOR: "0" },
      });
      expect(promised).not.toEqual([]);
      expect(stdout.trimEnd().split("\n")).toEqual(promised);
    },
  );
}
