import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { root } from "../../workspace.js";
import { lint } from "../lint.js";
import { testProduct } from "./product.js";
import { newProject } from "./project.js";

// npm clones the checkout, so this tests what is committed.
const project = newProject();
beforeAll(() => project.run("npm", "install", `git+${pathToFileURL(root).href.replace(/\/$/, "")}`));
testProduct(project, "node_modules/weylgp/tools/standalone/dist/problem.schema.json");

test("what was installed passes publint", async () => {
  expect(await lint(join(project.folder, "node_modules/weylgp"), false)).toEqual([]);
});
