import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root } from "../../workspace.js";
import { testProduct } from "./product.js";
import { newProject } from "./project.js";

const { folder: store } = newProject();
const tarballs = (pattern) =>
  readdirSync(store)
    .filter((file) => pattern.test(file))
    .map((file) => join(store, file));

beforeAll(() => {
  execFileSync(process.execPath, [join(root, "tools/release/pack.js"), store]);
});

describe("the algebra alone", () => {
  const { run } = newProject();
  beforeAll(() => run("npm", "install", ...tarballs(/^weylgp-(rational|algebra)-/)));

  test("multiplies operators", async () => {
    const script = `
      import { weylAlgebra } from "@weylgp/algebra";
      const R = weylAlgebra(["x"]);
      console.log(R.format(R.mul(R.parse("Dx^2"), R.parse("x"))));`;
    expect(await run("node", "--input-type=module", "-e", script)).toBe("x*Dx^2 + 2*Dx\n");
  });

  test("pulls in no numerics and no command line", async () => {
    const installed = JSON.parse(await run("npm", "query", ":root *")).map(({ name }) => name);
    expect(installed.sort()).toEqual([
      "@weylgp/algebra",
      "@weylgp/rational",
      "decimal.js",
      "fastest-levenshtein",
      "fraction.js",
    ]);
  });
});

describe("all tarballs", () => {
  const project = newProject();
  beforeAll(() => project.run("npm", "install", ...tarballs(/\.tgz$/)));
  testProduct(project, "node_modules/@weylgp/io/dist/problem.schema.json");
});
