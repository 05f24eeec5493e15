import { join } from "node:path";
import { run, testPage } from "@weylgp/doctest";
import { describe, expect } from "vitest";
import { root, workplace } from "../../scripts/pages.js";
import { checks, pagesWith } from "../checks.js";

async function python({ code }, folder) {
  const { failed, stderr } = await run(process.env.PYTHON ?? "/usr/bin/python3", ["-c", code], folder);
  expect(failed, stderr).toBe(false);
}

describe.each(pagesWith(({ language }) => language === "python"))("%s", (page) => {
  testPage(join(root, page), { ...workplace, checks: { ...checks, python } });
});
