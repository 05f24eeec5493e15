// Gröbner bases beside Singular: whole processes that read the same tasks and print the same reduced bases.
// Names of tasks or rows, such as `torus-slip` or `katsura-8`, run just those, each in a process of its own.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { sameModule } from "@weylgp/groebner";
import { benchmarkOptions, bundleOf, scratchFile, sideBySide, table } from "../harness.mjs";
import { cyclic, exampleTasks, katsura } from "./cases.mjs";
import { readSingular, singularScript } from "./singular.mjs";

const modules = fileURLToPath(new URL("ours.mjs", import.meta.url));
// Loading the modules one by one takes Node longer than the small tasks do, so the command ships as a bundle.
const bundle = await bundleOf(modules);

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
  const { bundled, unbundled, peer } = sideBySide(
    {
      bundled: [process.execPath, bundle, input],
      unbundled: [process.execPath, modules, input],
      peer: ["Singular", "-q", "--no-rc", script],
    },
    { runs },
  );
  requireAgreement(tasks, bundled.stdout, peer.stdout);
  const ratios = [bundled, unbundled].map(({ seconds }) => seconds / peer.seconds);
  return [name, bundled.seconds, peer.seconds, ...ratios, bundled.megabytes];
}

const alone = (task) => ({ name: task.name, tasks: [task] });
const cases = ["paper", "systems", "boundaries"].flatMap(exampleTasks);
const standard = [
  { name: "start-up", tasks: [] },
  { name: "cases", tasks: cases },
  ...[...exampleTasks("hard"), cyclic(6), katsura(7), katsura(8)].map(alone),
];
const known = [...standard, ...[...cases, katsura(9)].map(alone)];
const { runs, names } = benchmarkOptions({ runs: 9 });
const chosen = names.map((name) => {
  const row = known.find((other) => other.name === name);
  if (row) return row;
  throw new Error(`There is no task ${name}. Choose from ${known.map((other) => other.name).join(", ")}.`);
});

const rows = (chosen.length > 0 ? chosen : standard).map((row) => compare(row, runs));
console.log(table(["Task", "weylgp (s)", "Singular (s)", "Ratio", "Ratio, unbundled", "weylgp (MB)"], rows));
console.log(
  `\nMedians of ${runs} whole processes. Our side is bundled into one file, as the command is; "unbundled" imports the packages. "cases" is the ${cases.length} problems of examples/paper, systems and boundaries in one process; "start-up" solves nothing. All results agree with Singular's.`,
);
