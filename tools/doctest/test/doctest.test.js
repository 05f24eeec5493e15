import { tmpdir } from "node:os";
import { expect, test } from "vitest";
import { blocksOf, commandsOf, replaceBlocks } from "../blocks.js";
import { printedBy, promisedBy, withPromises } from "../run.js";
import { transcriptMatches } from "../transcript.js";

const page = [
  "Text",
  "```yaml [a.yaml] refused",
  "a: 1",
  "```",
  "1. Item",
  "   ```js",
  "   f();",
  "   ```",
  "",
].join("\n");

test("blocks are found with their files and flags, also in lists", () => {
  expect(blocksOf(page)).toMatchObject([
    { language: "yaml", file: "a.yaml", flags: ["refused"], code: "a: 1\n", line: 2 },
    { language: "js", file: undefined, flags: [], code: "f();\n", line: 6 },
  ]);
});

test("replacing blocks changes nothing else", () => {
  const [first, second] = blocksOf(page);
  const changed = replaceBlocks(
    page,
    new Map([
      [first, "a: 2\nb: 3\n"],
      [second, "g();\n"],
    ]),
  );
  expect(changed).toBe(page.replace("a: 1", "a: 2\nb: 3").replace("f()", "g()"));
});

test("a session is split into commands and their output", () => {
  expect(commandsOf("$ a \\\n  b\none\ntwo\n$ c\n")).toEqual([
    { command: "a \\\n  b", shown: "one\ntwo\n" },
    { command: "c", shown: "" },
  ]);
  expect(() => commandsOf("weylgp derive\n")).toThrow("must start with");
});

test.each([
  ["u = 0.700", "u = 0.70025", true],
  ["u = 0.701", "u = 0.70025", false],
  ["u = 0.700", "u = -0.70025", false],
  ["u = 0.700", "v = 0.70025", false],
  ["0.12345678901", "0.12345678999", true],
  ["2.6e-8", "2.56e-8", true],
  ["2.6e-8", "2.56e-7", false],
  ["3 rows", "4 rows", false],
  ["x^2*(y + 1)", "x^2*(y + 1)", true],
  ["a.c", "abc", false],
  ["took … s", "took 12 s", true],
  ["a\n…\nd", "a\nb\nc\nd\n", true],
  ["a\n…", "a\n", true],
  ["a\n…\nd", "a\nb\n", false],
  ["a", "a\nwarning\n", false],
  ["", "warning\n", false],
  ["a", "", false],
])("showing %j for %j is right: %s", (shown, printed, matches) => {
  expect(transcriptMatches(shown, printed)).toBe(matches);
});

test("a module's promises are read, and can be brought up to date", async () => {
  const code = "console.log(1 + 1); // => 3\n";
  expect(promisedBy(code)).toEqual(["3"]);
  expect(withPromises(code, await printedBy(code, tmpdir()))).toBe("console.log(1 + 1); // => 2\n");
  await expect(printedBy("throw new Error('broken')", tmpdir())).rejects.toThrow("broken");
});
