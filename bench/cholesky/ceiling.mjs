// Prints the best rate, in operations a second, of one thread on a product that stays in the cache.
import { Matrix, multiply, setThreads } from "@weylgp/linalg";

const n = 256;
const [a, b, c] = [0, 1, 2].map(() => Matrix.zeros(n, n));
for (const { data } of [a, b]) data.fill(1 / 3);
setThreads(1);

let seconds = Infinity;
for (let round = 0; round < 200; round++) {
  const start = performance.now();
  multiply(c, a, b, { transposeB: true });
  seconds = Math.min(seconds, (performance.now() - start) / 1000);
}
console.log((2 * n ** 3) / seconds);
