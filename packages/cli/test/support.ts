import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const BIN = fileURLToPath(new URL("../bin/weylgp.js", import.meta.url));

/** With the kernel and the reading below, the posterior is known in closed form. */
export const LINE =
  "inputs: [x]\noutputs: [f]\ndomain: {x: [0, 2]}\nkernel: {lengthscale: 1, variance: 1}\nnoise: 0.5\n";
export const READING = "x,f\n0,1\n";
export const lineMean = (x) => Math.exp(-(x ** 2) / 2) / 1.25;
export const lineDeviation = (x) => Math.sqrt(1 - Math.exp(-(x ** 2)) / 1.25);

export const FLOW = `inputs: [x, y]
outputs: [u, v]
domain: {x: [0, 1], y: [0, 1]}
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: x*(x - 1) = 0
    holds: u = 1
  - where: y*(y - 1) = 0
    holds: v = 0
mean: {u: 1, v: 0}
kernel: {lengthscale: 1, variance: 1}
noise: 1e-5
observations:
  - {x: 0.5, y: 0.5, u: 0, v: 1}
`;

/** A folder with these files, in which the built command runs. It is removed after the test. */
export function folder(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "weylgp-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const path = (name) => join(cwd, name);
  const write = (name, content) => writeFileSync(path(name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);

  const start = (line, stdio = "pipe") => {
    const child = spawn(process.execPath, [BIN, ...line.split(" ").filter(Boolean)], { cwd, stdio });
    const text = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream]?.setEncoding("utf8").on("data", (chunk) => {
        text[stream] += chunk;
      });
    }
    const ended = new Promise((resolve) =>
      child.on("close", (status, signal) => resolve({ status, signal, ...text })),
    );
    return { child, ended };
  };
  const run = (line, input = "") => {
    const { child, ended } = start(line);
    child.stdin.on("error", () => {}).end(input);
    return ended;
  };
  return {
    path,
    write,
    start,
    run,
    read: (name) => readFileSync(path(name), "utf8"),
    list: () => readdirSync(cwd).sort(),
  };
}

export function rowsOf(csv) {
  const [header, ...lines] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, Number(cells[at])])));
}
