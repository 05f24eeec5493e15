// node ours.mjs N factorizes the matrix with entries 1/(1 + |i − j|/50), as peer.py does.
import { cholesky, Matrix } from "@weylgp/linalg";

const n = Number(process.argv[2]);
const lastRow = Float64Array.from({ length: n }, (_, j) => 1 / (1 + (n - 1 - j) / 50));
const a = Matrix.uninitialized(n, n);
for (let i = 0; i < n; i++) a.row(i).set(lastRow.subarray(n - 1 - i));

const start = performance.now();
const failed = cholesky(a);
const seconds = (performance.now() - start) / 1000;
if (failed >= 0) throw new Error(`Pivot ${failed} is not positive.`);

let logDeterminant = 0;
for (let i = 0; i < n; i++) logDeterminant += 2 * Math.log(a.get(i, i));
console.log(JSON.stringify({ seconds, logDeterminant }));
