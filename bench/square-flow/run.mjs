// The paper's square flow from start to finish: 2,000 observed points, then 1,000 predictions with standard deviations.
import { fileURLToPath } from "node:url";
import { columns, writeFlow, writeProblem } from "../flow-data.mjs";
import { benchmarkOptions, PYTHON, sideBySide, table, WEYLGP } from "../harness.mjs";

const NOISE = 0.01;
const AGREEMENT = 1e-5;

const { runs } = benchmarkOptions();
const peerScript = fileURLToPath(new URL("peer.py", import.meta.url));
const data = writeFlow("data.csv", 2000, NOISE, 0.1);
const points = writeFlow("points.csv", 1000, 0, 0.2);

/** The largest difference in a column, relative to the largest value in it. */
function difference(ours, theirs, name) {
  const [a, b] = [columns(ours.stdout, name), columns(theirs.stdout, name)];
  return Math.max(...b.map((value, i) => Math.abs(value - a[i]))) / Math.max(...b.map(Math.abs));
}

const rows = [0.2, 0.02].map((lengthscale) => {
  const kernel = { type: "squared-exponential", lengthscale, variance: 1 };
  const problem = writeProblem("problem.json", { kernel, noise: NOISE });
  const { ours, peer } = sideBySide(
    {
      ours: [...WEYLGP, "predict", problem, "--data", data, "--at", points],
      peer: [PYTHON, peerScript, String(lengthscale), String(NOISE), data, points],
    },
    { runs },
  );
  const worst = Math.max(...["u", "v", "u_sd", "v_sd"].map((name) => difference(ours, peer, name)));
  if (!(worst <= AGREEMENT))
    throw new Error(`At length scale ${lengthscale}, the results differ by ${worst}.`);
  const compare = (key) => [ours[key], peer[key], ours[key] / peer[key]];
  return [String(lengthscale), ...compare("seconds"), ...compare("megabytes"), worst];
});

console.log(
  table(
    [
      "Length scale",
      "weylgp (s)",
      "SciPy (s)",
      "Time ratio",
      "weylgp (MB)",
      "SciPy (MB)",
      "Memory ratio",
      "Difference",
    ],
    rows,
  ),
);
