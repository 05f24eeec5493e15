import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { layerFaults } from "../index.js";

test("imports between the packages run one way", () => {
  expect(layerFaults(fileURLToPath(new URL("../../..", import.meta.url)))).toEqual([]);
}, 60_000);

test.each([
  ["algebra", 'import type { Law } from "@weylgp/parametrize";', "is not below"],
  ["algebra", 'export * from "weylgp/plot";', "is not below"],
  ["gp", 'await import("@weylgp/algebra");', "is not below"],
  ["algebra", 'import "@weylgp/rational/dist/linear.js";', "no public entry"],
  ["algebra", 'import "../../rational/src/index.js";', "leaves the package"],
  ["io", 'import "node:fs";', "Node module"],
  ["io", 'import "yaml";', "not among the dependencies"],
  ["stranger", "", "no place"],
])("%s may not say %s", (name, code, fault) => {
  const root = mkdtempSync(join(tmpdir(), "layers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "packages", name, "src"), { recursive: true });
  writeFileSync(join(root, "packages", name, "package.json"), "{}");
  writeFileSync(join(root, "packages", name, "src", "index.ts"), code);
  expect(layerFaults(root)).toEqual([expect.stringContaining(fault)]);
});
