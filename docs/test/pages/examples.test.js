import { join } from "node:path";
import { testPage } from "@weylgp/doctest";
import { describe } from "vitest";
import { root, workplace } from "../../scripts/pages.js";
import { checks, pagesWith } from "../checks.js";

// `test:python` runs the Python blocks.
const withoutPython = { ...checks, python: null };

describe.each(pagesWith(({ language }) => language !== "python"))("%s", (page) => {
  testPage(join(root, page), { ...workplace, checks: withoutPython });
});
