import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, closeSync, linkSync, lstatSync, openSync, statSync, symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { terminal } from "../src/terminal.js";
import { BIN, folder, LINE, READING } from "./support.js";

const FILES = { "p.yaml": LINE, "d.csv": READING };

test.each(["p.yaml", "./d.csv", "soft.csv", "hard.csv"])(
  "--out %s would destroy an input, and is refused",
  async (out) => {
    const { run, read, path } = folder(FILES);
    symlinkSync("d.csv", path("soft.csv"));
    linkSync(path("d.csv"), path("hard.csv"));
    const { status, stderr } = await run(`fit p.yaml --data d.csv --out ${out}`);
    expect(stderr).toContain("would be overwritten");
    expect([status, read("p.yaml"), read("d.csv")]).toEqual([1, LINE, READING]);
  },
);

test("a file that is redirected to standard input is an input too", async () => {
  const { start, read, path } = folder(FILES);
  const input = openSync(path("d.csv"), "r");
  const { status } = await start("fit p.yaml --data - --out d.csv", [input, "pipe", "pipe"]).ended;
  closeSync(input);
  expect([status, read("d.csv")]).toEqual([1, READING]);
});

test("--out /dev/stdout keeps what the shell is appending to", async () => {
  const { start, read, path } = folder({ ...FILES, log: "earlier\n" });
  const log = openSync(path("log"), "a");
  await start("predict p.yaml --grid 1 --out /dev/stdout", ["ignore", log, "pipe"]).ended;
  closeSync(log);
  expect(read("log")).toBe("earlier\nx,f,f_sd\n1,0,1\n");
});

test("a place that cannot be written is reported before any work", async () => {
  const { status, stderr } = await folder(FILES).run("fit p.yaml --data d.csv --out nowhere/m.json");
  expect([status, stderr]).toEqual([
    1,
    "error: nowhere/m.json: Its folder does not exist. Create it first.\n",
  ]);
});

test("replacing a file keeps its permissions and the links to it", async () => {
  const { run, read, path, list } = folder({ ...FILES, "old.csv": "old" });
  chmodSync(path("old.csv"), 0o600);
  symlinkSync("old.csv", path("link.csv"));
  await run("predict p.yaml --grid 2 --out link.csv");
  expect(read("old.csv")).toMatch(/^x,f,f_sd\n/);
  expect([statSync(path("old.csv")).mode & 0o777, lstatSync(path("link.csv")).isSymbolicLink()]).toEqual([
    0o600,
    true,
  ]);
  expect(list()).toEqual(["d.csv", "link.csv", "old.csv", "p.yaml"]);
});

test("Ctrl-C in the middle of writing leaves the old file and nothing else", async () => {
  const { start, read, list } = folder({ ...FILES, "old.csv": "old" });
  const { child, ended } = start("predict p.yaml --data d.csv --grid 1000000 --out old.csv");
  await vi.waitUntil(() => list().length > 3, { timeout: 60_000, interval: 5 });
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  expect([read("old.csv"), list()]).toEqual(["old", ["d.csv", "old.csv", "p.yaml"]]);
});

test("a reader that leaves early, as head does, ends the command quietly", async () => {
  const { child, ended } = folder(FILES).start("predict p.yaml --grid 1000000 --quiet");
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test("on a terminal, the bar fits the line and gives way to messages", () => {
  const written = [];
  const stderr = { isTTY: true, columns: 40, hasColors: () => false, write: (text) => written.push(text) };
  vi.stubGlobal("process", { ...process, stderr, env: {} });
  onTestFinished(() => vi.unstubAllGlobals());
  terminal.progress({ stage: "learning", done: 1, total: 4 });
  terminal.warn("Careful.");
  expect(written[0]).toContain(`\r\x1b[Klearning ${"█".repeat(6)}${"░".repeat(18)} 25%`);
  expect(written[0].slice("\r\x1b[K".length).length).toBeLessThan(40);
  expect(written.slice(1)).toEqual(["\r\x1b[K", "warning: Careful.\n"]);
});

test("the command runs where its stored bytecode is of no use", () => {
  // V8 refuses bytecode that was compiled under other flags.
  const run = (...flags) => execFileSync(process.execPath, [...flags, BIN, "--help"], { encoding: "utf8" });
  expect(run("--no-lazy")).toBe(run());
  expect(run()).toContain("Usage: weylgp");
});
