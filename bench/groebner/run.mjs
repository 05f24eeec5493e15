// Gröbner bases beside Singular: whole processes that read the same tasks and print the same reduced bases.
// Names of tasks or rows, such as `torus-slip` or `katsura-8`, run just those, each in a process of its own.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { sameModule } from "@weylgp/groebner";
import { benchmarkOptions, scratchFile, sideBySide, table } from "../harness.mjs";
import { cyclic, exampleTasks, katsura } from "./cases.mjs";
import { readSingular, singularScript } from "./singular.mjs";

const PATIENCE_SECONDS = 50;
const OURS = [process.execPath, fileURLToPath(new URL("ours.mjs", import.meta.url))];

function requireAgreement(tasks, ours, theirs) {
  const results = ours.trim().split("\n");
  readSingular(tasks, theirs).forEach((expected, i) => {
    const actual = expected.ring.matrix(JSON.parse(results[i]), expected.columns);
    const agree = tasks[i].generators
      ? sameModule(actual, expected)
      : sameModule(actual.transpose(), expected.transpose(), { side: "right" });
    if (!agree || actual.rows !== expected.rows) throw new Error(`The results for ${tasks[i].name} differ.`);
  });
}

function compare({ name, tasks }, runs) {
  const [input, script] = [scratchFile("tasks.json"), scratchFile("tasks.sing")];
  writeFileSync(input, JSON.stringify(tasks));
  writeFileSync(script, singularScript(tasks));
  const commands = { ours: [...OURS, input], peer: ["Singular", "-q", "--no-rc", script] };
  const trial = spawnSync("Singular", commands.peer.slice(1), {
    stdio: "ignore",
    timeout: 1000 * PATIENCE_SECONDS,
    killSignal: "SIGKILL",
  });
  if (trial.error?.code === "ENOENT")
    throw new Error("This benchmark needs Singular: apt-get install singular.");
  if (trial.error?.code === "ETIMEDOUT") {
    const { seconds, megabytes } = sideBySide({ ours: commands.ours }, { runs }).ours;
    const bound = (seconds / PATIENCE_SECONDS).toPrecision(1);
    return [name, seconds, `over ${PATIENCE_SECONDS}`, `under ${bound}`, megabytes];
  }
  const { ours, peer } = sideBySide(commands, { runs });
  requireAgreement(tasks, ours.stdout, peer.stdout);
  return [name, ours.seconds, peer.seconds, ours.seconds / peer.seconds, ours.megabytes];
}

const alone = (task) => ({ name: task.name, tasks: [task] });
const cases = ["paper", "systems", "boundaries"].flatMap(exampleTasks);
const standard = [
  { name: "start-up", tasks: [] },
  { name: "cases", tasks: cases },
  ...[...exampleTasks("hard"), cyclic(6), katsura(7), katsura(8), katsura(9)].map(alone),
];
const known = [...standard, ...cases.map(alone)];
const { runs, names } = benchmarkOptions({ runs: 9 });
const chosen = names.map((name) => {
  const row = known.find((other) => other.name === name);
  if (row) return row;
  throw new Error(`There is no task ${name}. Choose from ${known.map((other) => other.name).join(", ")}.`);
});

const rows = (chosen.length > 0 ? chosen : standard).map((row) => compare(row, runs));
console.log(table(["Task", "weylgp (s)", "Singular (s)", "Ratio", "weylgp (MB)"], rows));
console.log(
  `\nMedians of ${runs} whole processes. "cases" is the ${cases.length} problems of examples/paper, systems and boundaries in one process; "start-up" solves nothing. Where Singular finishes, the results agree.`,
);
