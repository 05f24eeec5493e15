import { expect, test } from "vitest";
import { setThreads } from "../src/index.js";
import { inProcess } from "./support.js";

const alone = await inProcess(
  "linalg.setThreads(1); print({ ...compute(), again: compute().hash, helped: helped() });",
);

/** Puts a subclass with this constructor body in the place of Node's Worker. */
const replaceWorker = (body) => `
  const threads = process.getBuiltinModule("node:worker_threads");
  const made = [];
  let attempts = 0;
  threads.Worker = class extends threads.Worker { constructor(source, options) { attempts++; ${body}; made.push(this); } };
  linalg.setThreads(2);`;

test("one thread works alone, correctly and repeatably", () => {
  expect(alone).toMatchObject({ again: alone.hash, helped: 0 });
  expect(alone.error).toBeLessThan(1e-12);
});

test.each([2, 5])("%i threads give the same bits, and let the process end", async (count) => {
  const result = await inProcess(
    `linalg.setThreads(${count}); compute(); print(await computeUntilHelped(200));`,
  );
  expect(result).toEqual({ hashes: [alone.hash], helped: true, simd: true });
});

test("workers can be told to rest and to work again, and see memory that grew meanwhile", async () => {
  const results = await inProcess(`
    linalg.setThreads(2);
    await computeUntilHelped(200);
    linalg.setThreads(1);
    await new Promise((resolve) => setTimeout(resolve, 200));
    const resting = await computeUntilHelped(2);
    globalThis.spacer = linalg.Matrix.uninitialized(2 ** 25, 1);
    linalg.setThreads(2);
    print([resting, await computeUntilHelped(200)]);`);
  expect(results).toMatchObject([false, true].map((helped) => ({ hashes: [alone.hash], helped })));
});

test("workers can be started early, and an await of that ends", async () => {
  const code = "await linalg.startWorkers(); await linalg.startWorkers(); print(attempts);";
  expect(await inProcess(replaceWorker("super(source, options)") + code)).toBe(1);
});

test("small work starts no worker", async () => {
  expect(await inProcess(`${replaceWorker("super(source, options)")} compute(200); print(attempts);`)).toBe(
    0,
  );
});

test.each([
  ["cannot be made", 'throw new Error("no threads")'],
  ["fails as it starts", `super('throw new Error("broken")', options)`],
  ["never gets to work", 'super("setInterval(() => {}, 1000)", options)'],
])("a worker that %s is tried once and costs only speed", async (_, body) => {
  const result = await inProcess(
    `${replaceWorker(body)} print({ ...await computeUntilHelped(3), attempts });`,
  );
  expect(result).toMatchObject({ hashes: [alone.hash], helped: false, attempts: 1 });
});

test("work goes on after a worker was terminated", async () => {
  const result = await inProcess(`${replaceWorker("super(source, options)")}
    await computeUntilHelped(200);
    made[0].ref();
    await made[0].terminate();
    print(await computeUntilHelped(2));`);
  expect(result).toMatchObject({ hashes: [alone.hash], helped: false });
});

test("a worker that fails inside a task raises an error, and the next call is right", async () => {
  // This worker claims a task as the real one does, and throws instead of running it.
  const claimAndThrow = "(() => { if (Atomics.compareExchange(words, 0, 5, 4) === 5) throw 0; return 0; })()";
  const result = await inProcess(`
    ${replaceWorker(`super(source.replace("kernels.drain()", "${claimAndThrow}"), options)`)}
    const message = await computeUntilHelped(200).catch((error) => error.message);
    print({ message, hash: compute().hash, used: linalg.usedBytes() });`);
  expect(result).toEqual({
    message: expect.stringContaining("worker thread failed"),
    hash: alone.hash,
    used: 0,
  });
});

test("Node's permission model, which forbids workers, changes no bit", async () => {
  const flag = ["--permission", "--experimental-permission"].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  const result = await inProcess("linalg.setThreads(2); print(await computeUntilHelped(2));", [
    flag,
    "--allow-fs-read=*",
  ]);
  expect(result).toEqual({ hashes: [alone.hash], helped: false, simd: true });
});

test("without WebAssembly, plain loops do the work", async () => {
  const result = await inProcess(`delete globalThis.WebAssembly;
    print({ ...compute(131), helped: helped(), used: linalg.usedBytes() });`);
  expect(result).toMatchObject({ helped: null, used: 0 });
  expect(result.error).toBeLessThan(1e-12);
});

test.each([0, 1.5, Number.NaN])("%d threads are refused", (count) => {
  expect(() => setThreads(count)).toThrow(`must be a whole number from 1, but is ${count}.`);
});
