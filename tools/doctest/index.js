import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { blocksOf } from "./blocks.js";
import { printedBy, promisedBy } from "./run.js";

export { blocksOf } from "./blocks.js";
export { testPage } from "./page.js";
export { run } from "./run.js";

/**
 * Runs each `js` block of a package's README as a module in the package's folder, against the built packages.
 * What a block prints must equal its `// =>` comments, one for each line.
 */
export function testExamples(page) {
  const blocks = blocksOf(readFileSync(page, "utf8")).filter(({ language }) => language === "js");
  const cwd = fileURLToPath(new URL(".", page));

  test("the page has an example", () => expect(blocks).not.toEqual([]));

  test.each(blocks)("the example on line $line prints what it says", async ({ code }) => {
    expect(await printedBy(code, cwd)).toEqual(promisedBy(code));
  });
}
