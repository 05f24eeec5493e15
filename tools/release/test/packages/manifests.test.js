import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { manifestOf, packages, root } from "../../workspace.js";
import { lint } from "../lint.js";

const read = (...path) => readFileSync(join(...path), "utf8");
const standalone = manifestOf(root);
const named = (wanted) => packages.find(({ name }) => name === wanted);

describe.each(packages)("$name", (manifest) => {
  const { folder } = manifest;

  test("passes publint", async () => expect(await lint(folder, "pnpm")).toEqual([]));

  test("has the licence, the engines and a changelog that is up to date", () => {
    expect(manifest).toMatchObject({ license: "MIT", type: "module", engines: standalone.engines });
    expect(read(folder, "LICENSE")).toBe(read(root, "LICENSE"));
    expect(read(folder, "CHANGELOG.md")).toContain(`\n## ${manifest.version}\n`);
    expect(manifest.files).toContain("CHANGELOG.md");
  });

  test("gives types for each module, and has no side effect but its command", () => {
    for (const entry of Object.values(manifest.exports).filter((target) => typeof target !== "string")) {
      expect(entry.types).toBe(entry.default.replace(/js$/, "d.ts"));
    }
    expect(manifest.sideEffects).toEqual(manifest.bin ? [`./${manifest.bin.weylgp}`] : false);
  });
});

describe("the root package", () => {
  test("has the entries of the facade and the dependencies of the command", () => {
    expect(Object.keys(standalone.exports)).toEqual(Object.keys(named("weylgp").exports));
    const { weylgp: _, ...others } = named("@weylgp/cli").dependencies;
    expect(standalone.dependencies).toMatchObject(others);
  });

  test("asks for the versions that the packages ask for, and for nothing from the workspace", () => {
    const wanted = packages.flatMap(({ dependencies = {} }) => Object.entries(dependencies));
    for (const dependency of Object.entries(standalone.dependencies))
      expect(wanted).toContainEqual(dependency);
    expect(JSON.stringify(standalone)).not.toContain("workspace:");
  });

  test("has the facade's version, as has the citation", () => {
    const { version } = named("weylgp");
    expect(standalone.version).toBe(`${version}-git`);
    expect(parse(read(root, "CITATION.cff")).version).toBe(version);
  });

  test("does not shadow the facade in the workspace", () => {
    expect(realpathSync(join(named("@weylgp/cli").folder, "node_modules/weylgp"))).toBe(
      named("weylgp").folder,
    );
  });

  test("uses one version of pnpm", () => {
    expect(new Set(JSON.stringify(standalone).match(/pnpm@[\d.]+/g))).toEqual(
      new Set([standalone.packageManager]),
    );
  });
});

// The command bundles the others, so it needs a release whenever one of them has.
test("changesets give all packages one version", () => {
  const { fixed } = JSON.parse(read(root, ".changeset/config.json"));
  expect(fixed).toEqual([packages.map(({ name }) => name)]);
});
