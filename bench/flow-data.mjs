// Inputs for the benchmarks on the paper's flow through the unit square.
import { writeFileSync } from "node:fs";
import { randomLcg, randomNormal } from "d3-random";
import { scratchFile } from "./harness.mjs";

/** The velocity (1, 0) plus the curl of x(x − 1)·y(y − 1)·g, for g = 2·sin(5x + 1)·cos(4y) + cos(3x − 6y). */
export function velocity(x, y) {
  const g = 2 * Math.sin(5 * x + 1) * Math.cos(4 * y) + Math.cos(3 * x - 6 * y);
  const gx = 10 * Math.cos(5 * x + 1) * Math.cos(4 * y) - 3 * Math.sin(3 * x - 6 * y);
  const gy = -8 * Math.sin(5 * x + 1) * Math.sin(4 * y) + 6 * Math.sin(3 * x - 6 * y);
  const [a, b] = [x * (x - 1), y * (y - 1)];
  return [1 + a * ((2 * y - 1) * g + b * gy), -b * ((2 * x - 1) * g + a * gx)];
}

export function writeScratch(name, text) {
  writeFileSync(scratchFile(name), text);
  return scratchFile(name);
}

/** A CSV file of the flow at uniformly random points. */
export function writeFlow(name, count, noise, seed) {
  const uniform = randomLcg(seed);
  const error = randomNormal.source(uniform)(0, noise);
  const rows = Array.from({ length: count }, () => {
    const point = [uniform(), uniform()];
    return [...point, ...velocity(...point).map((value) => value + error())].join();
  });
  return writeScratch(name, `x,y,u,v\n${rows.join("\n")}\n`);
}

/** The problem file. Whatever `hyperparameters` leaves out is learned. */
export function writeProblem(name, hyperparameters) {
  const problem = {
    inputs: ["x", "y"],
    outputs: ["u", "v"],
    domain: { x: [0, 1], y: [0, 1] },
    equations: ["Dx*u + Dy*v = 0"],
    boundaries: [
      { where: "x*(x - 1) = 0", holds: "u = 1" },
      { where: "y*(y - 1) = 0", holds: "v = 0" },
    ],
    mean: { u: 1, v: 0 },
    ...hyperparameters,
  };
  return writeScratch(name, JSON.stringify(problem));
}

/** The named columns of a CSV text, one after the other. */
export function columns(text, ...names) {
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return names.flatMap((name) => rows.map((row) => Number(row[header.indexOf(name)])));
}
