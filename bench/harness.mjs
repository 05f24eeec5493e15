// Measures whole processes side by side. Needs GNU time (Debian's package `time`) for peak memory.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

/** The built command, as the start of an argument list. */
export const WEYLGP = [
  process.execPath,
  fileURLToPath(new URL("../packages/cli/bin/weylgp.js", import.meta.url)),
];

/** Debian's own Python is the one that sees python3-sympy and python3-scipy. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** The options of every benchmark: `--runs N`, `--data FOLDER`, `--baseline CHECKOUT`, and names of cases. */
export function benchmarkOptions({ runs = 5 } = {}) {
  const { values, positionals } = parseArgs({
    options: {
      runs: { type: "string", default: String(runs) },
      data: { type: "string" },
      baseline: { type: "string" },
    },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(values.runs))
    throw new Error(`--runs takes a positive whole number, not ${values.runs}.`);
  return { runs: Number(values.runs), data: values.data, baseline: values.baseline, names: positionals };
}

/** Another built checkout to compare with, such as that of the last release. */
const given = parseArgs({ options: { baseline: { type: "string" } }, strict: false }).values.baseline;
const baseline = given && resolve(process.env.INIT_CWD ?? ".", given);
if (baseline && !existsSync(join(baseline, "packages/cli/dist")))
  throw new Error(`--baseline takes a built checkout of weylgp, but ${baseline} is none.`);

let scratch;

/** A path in a temporary folder that is removed when this process ends. */
export function scratchFile(name) {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), "weylgp-bench-"));
    process.on("exit", () => rmSync(scratch, { recursive: true }));
  }
  return join(scratch, name);
}

/** Runs `[program, ...arguments]` once. Gives `{ seconds, megabytes, stdout, stderr }`, and throws if it fails. */
export function measure(command, { input, cwd, env } = {}) {
  const usage = scratchFile("usage");
  // OpenBLAS is left to choose its best kernel and to use every core, and Node to start as it does by default.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(OPENBLAS|OMP|GOTO|NODE)_/.test(name));
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync("time", ["-f", "%M", "-o", usage, ...command], {
    input,
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error?.code === "ENOENT") throw new Error("The benchmarks need GNU time: apt-get install time.");
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`, { cause: error });
  return { seconds, megabytes: (Number(readFileSync(usage, "utf8")) * 1024) / 1e6, stdout, stderr };
}

const baselineBundles = new Map();

/** Joins a script and what it imports into one file, and gives its path. `--baseline` gets one of its own packages. */
export async function bundleOf(script) {
  const options = { entryPoints: [script], bundle: true, minify: true, platform: "node", format: "esm" };
  const [outfile, before] = ["bundle", "baseline"].map((kind) => scratchFile(`${kind}-${basename(script)}`));
  await build({ ...options, outfile });
  if (!baseline) return outfile;
  const setup = (plugin) =>
    plugin.onResolve({ filter: /^@weylgp\// }, ({ path, kind, pluginData }) => {
      const resolveDir = join(baseline, "packages", path.split("/")[1]);
      return pluginData ? undefined : plugin.resolve(path, { kind, resolveDir, pluginData: true });
    });
  await build({ ...options, outfile: before, plugins: [{ name: "baseline", setup }] });
  baselineBundles.set(outfile, before);
  return outfile;
}

const comparisons = [];

/** The command as it runs on the baseline, and as it runs here at the same overhead; undefined for a peer's. */
function baselinePair(command) {
  const [program, script, ...args] = command;
  if (!baseline || program !== process.execPath) return undefined;
  if (baselineBundles.has(script))
    return [{ command: [program, baselineBundles.get(script), ...args] }, { command }];
  const here = fileURLToPath(new URL(".", import.meta.url));
  const on = (checkout) => ({
    command:
      script === WEYLGP[1]
        ? [program, join(checkout, "packages/cli/bin/weylgp.js"), ...args]
        : [program, "--import", new URL("baseline-hooks.mjs", import.meta.url).href, script, ...args],
    env: { WEYLGP_BASELINE: checkout },
  });
  return script === WEYLGP[1] || script.startsWith(here) ? [on(baseline), on(join(here, ".."))] : undefined;
}

/** Alternates a command between the baseline and this build, which goes last so that its files remain. */
function compareWithBaseline(name, command, runs, options) {
  const pair = baselinePair(command);
  if (!pair) return;
  const label = `${name}: ${command
    .slice(1)
    .map((word) => basename(word))
    .join(" ")}`;
  if (comparisons.length === 0) {
    const header = ["Command", "Baseline (s)", "This build (s)", "Ratio", "Baseline (MB)", "This build (MB)"];
    process.on("exit", () => console.log(`\nAgainst ${baseline}:\n\n${table(header, comparisons)}`));
  }
  try {
    const rounds = Array.from({ length: runs }, () =>
      pair.map((side) => measure(side.command, { ...options, env: { ...options.env, ...side.env } })),
    );
    const middles = (key) => pair.map((_, side) => median(rounds.map((round) => round[side][key])));
    const [before, after] = middles("seconds");
    comparisons.push([label, before, after, after / before, ...middles("megabytes")]);
  } catch {
    // A fault of this build shows in the benchmark's own runs.
    comparisons.push([label, "fails", "", "", "", ""]);
  }
}

/**
 * Runs the commands of `{ name: [program, ...arguments] }` in turn, `runs` times over, so that a slow spell of the
 * machine hits all alike. Gives for each name the median `seconds` and `megabytes`, the last `stdout` and `stderr`,
 * and all `runs`. With `--baseline`, weylgp's commands are also compared with that build, in a table at the end.
 */
export function sideBySide(commands, { runs = 5, ...options } = {}) {
  for (const [name, command] of Object.entries(commands)) compareWithBaseline(name, command, runs, options);
  const rounds = Array.from({ length: runs }, () =>
    Object.values(commands).map((command) => measure(command, options)),
  );
  return Object.fromEntries(
    Object.keys(commands).map((name, index) => {
      const all = rounds.map((round) => round[index]);
      const middle = (key) => median(all.map((run) => run[key]));
      return [name, { ...all.at(-1), seconds: middle("seconds"), megabytes: middle("megabytes"), runs: all }];
    }),
  );
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A Markdown table. Numbers that are not whole get three significant digits. */
export function table(header, rows) {
  const text = (cell) => {
    if (typeof cell !== "number" || Number.isInteger(cell)) return String(cell).replaceAll("|", "\\|");
    if (Math.abs(cell) < 1e-3) return cell.toExponential(1);
    return Math.abs(cell) < 100 ? cell.toPrecision(3) : cell.toFixed(0);
  };
  return [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.map(text).join(" | ")} |`)
    .join("\n");
}
