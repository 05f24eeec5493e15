// node bench/real-data/run.mjs --data FOLDER [--runs N] [magnetic] [step] [hump] [command]
// Compares independent processes, the law, and the law with walls on real measurements, with no hyperparameter given.
// `--runs` is the number of random splits of the magnetic field. "command" times `weylgp predict` on it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fit, readPoints, readTable, validateProblem, writeCsv } from "weylgp";
import { benchmarkOptions, measure, median, scratchFile, table, WEYLGP } from "../harness.mjs";
import { fixedMagnetic, randomSplit, tasks } from "./tasks.mjs";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const columnsOf = (rows, names) =>
  Object.fromEntries(names.map((name) => [name, Float64Array.from(rows, (row) => row[name])]));

function readRows(folder, { file, names }) {
  const { columns, rows } = readTable(readFileSync(join(folder, file)), validateProblem(names));
  const entries = Object.entries(columns);
  return Array.from({ length: rows }, (_, row) =>
    Object.fromEntries(entries.map(([name, all]) => [name, all[row]])),
  );
}

/** For each output, the error of each test reading and whether its 95% interval, noise included, holds it. */
function evaluate(problems, { train, test }) {
  const outputs = {};
  let seconds = 0;
  for (const problem of problems) {
    const start = performance.now();
    const model = fit(problem, columnsOf(train, [...problem.inputs, ...problem.outputs]));
    seconds += (performance.now() - start) / 1000;
    const predicted = model.predict(test);
    for (const name of problem.outputs) {
      outputs[name] = test.map((row, k) => {
        const error = predicted[k][name] - row[name];
        const deviation = Math.hypot(predicted[k][`${name}_sd`], model.hyperparameters[`noise.${name}`]);
        return { error, covered: Math.abs(error) <= 1.96 * deviation };
      });
    }
  }
  return { outputs, seconds };
}

function compare(task, rows, runs) {
  return Object.entries(task.cases(rows, runs)).flatMap(([title, splits]) =>
    Object.entries(task.priors).map(([prior, problems]) => {
      const results = splits.map((split) => evaluate(problems, split));
      const scores = task.scored.map((names) =>
        results.map(({ outputs }) => names.flatMap((name) => outputs[name])),
      );
      const average = (score) => scores.map((each) => mean(each.map(score)));
      const errors = average((readings) => rms(readings.map(({ error }) => error)));
      const coverages = average((readings) => mean(readings.map(({ covered }) => Number(covered))));
      return [
        title,
        prior,
        errors.map((error) => error.toFixed(4)).join(", "),
        coverages.map((coverage) => `${Math.round(100 * coverage)}%`).join(", "),
        Math.max(...results.map(({ seconds }) => seconds)),
      ];
    }),
  );
}

function timeCommand(rows, runs) {
  const { inputs, outputs } = fixedMagnetic;
  const [problem, data, points] = ["problem.json", "train.csv", "test.csv"].map(scratchFile);
  writeFileSync(problem, JSON.stringify(fixedMagnetic));
  const results = Array.from({ length: runs }, (_, k) => {
    const { train, test } = randomSplit(rows, k + 1);
    writeFileSync(data, writeCsv(columnsOf(train, [...inputs, ...outputs])));
    writeFileSync(points, writeCsv(columnsOf(test, inputs)));
    const run = measure([...WEYLGP, "predict", problem, "--data", data, "--at", points]);
    const { columns } = readPoints(run.stdout, { inputs: outputs, outputs: [] });
    return {
      ...run,
      rmse: rms(outputs.flatMap((name) => test.map((row, i) => columns[name][i] - row[name]))),
    };
  });
  const all = (key) => results.map((result) => result[key]);
  const [seconds, megabytes, errors] = ["seconds", "megabytes", "rmse"].map(all);
  return table(
    ["weylgp predict, hyperparameters given", "Mean RMSE", "Least", "Greatest", "Median seconds", "Peak MB"],
    [
      [
        `Magnetic field, ${runs} random splits`,
        mean(errors),
        Math.min(...errors),
        Math.max(...errors),
        median(seconds),
        Math.max(...megabytes),
      ],
    ],
  );
}

const options = benchmarkOptions({ runs: 10 });
const known = [...Object.keys(tasks), "command"];
// The folder may also be given without --data.
const folder = options.data ?? options.names.find((name) => !known.includes(name));
const asked = known.filter((name) => options.names.includes(name));
const chosen = asked.length > 0 ? asked : known;
const files = Object.values(tasks).map(({ file }) => file);

if (folder === undefined) {
  console.log(`Not run. Give --data FOLDER, a folder that holds ${files.join(", ")}.`);
} else if (!files.every((file) => existsSync(join(folder, file)))) {
  console.error(`The folder ${folder} must hold ${files.join(", ")}.`);
  process.exitCode = 2;
} else {
  const rows = chosen.flatMap((name) =>
    name in tasks ? compare(tasks[name], readRows(folder, tasks[name]), options.runs) : [],
  );
  const header = ["Task", "Prior", "RMSE (flows: u, v)", "Inside the 95% interval", "Slowest fit, seconds"];
  if (rows.length > 0) console.log(`${table(header, rows)}\n`);
  if (chosen.includes("command")) console.log(timeCommand(readRows(folder, tasks.magnetic), options.runs));
}
