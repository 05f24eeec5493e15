// Dense Cholesky beside SciPy on OpenBLAS. Sizes may be given as arguments.
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { benchmarkOptions, measure, median, PYTHON, sideBySide, table } from "../harness.mjs";

const { runs, names } = benchmarkOptions({ runs: 7 });
const script = (name) => fileURLToPath(new URL(name, import.meta.url));

function compare(n) {
  const { ours, peer } = sideBySide(
    { ours: [process.execPath, script("ours.mjs"), n], peer: [PYTHON, script("peer.py"), n] },
    { runs },
  );
  const [found, expected] = [ours, peer].map(({ stdout }) => JSON.parse(stdout).logDeterminant);
  if (!(Math.abs(found - expected) <= 1e-10 * Math.abs(expected))) {
    throw new Error(`The log determinants differ at n = ${n}: ${found} and ${expected}.`);
  }
  const row = (name, figure, ratio) => {
    const [mine, theirs] = [figure(ours), figure(peer)];
    return [n, name, mine, theirs, ratio(mine, theirs)];
  };
  const rate = (side) => n ** 3 / 3e9 / median(side.runs.map(({ stdout }) => JSON.parse(stdout).seconds));
  const speed = (fraction) => `${fraction.toFixed(2)} of its rate`;
  return [
    row(
      "Whole process, s",
      ({ seconds }) => seconds,
      (mine, theirs) => speed(theirs / mine),
    ),
    row("Factorization alone, GFLOP/s", rate, (mine, theirs) => speed(mine / theirs)),
    row(
      "Peak memory, MB",
      ({ megabytes }) => megabytes,
      (mine, theirs) => `${(mine / theirs).toFixed(2)} of its memory`,
    ),
  ];
}

const rows = (names.length > 0 ? names : ["4000"]).flatMap(compare);
console.log(table(["n", "Measure", "weylgp", "SciPy", "weylgp against SciPy"], rows));

const { stderr } = measure([PYTHON, script("peer.py"), "10"], { env: { OPENBLAS_VERBOSE: "2" } });
const kernel = /Core: (\w+)/.exec(stderr)?.[1];
const ceiling = Number(measure([process.execPath, script("ceiling.mjs")]).stdout) / 1e9;
console.log(`
Medians of ${runs} alternating runs on ${availableParallelism()} cores; each process fills one matrix and factorizes it once.
${kernel ? `OpenBLAS chose its ${kernel} kernel.` : "SciPy's BLAS did not name a kernel, so it may not be OpenBLAS."}
At best, one thread of WebAssembly multiplies matrices that stay in the cache at ${ceiling.toFixed(1)} GFLOP/s.`);
