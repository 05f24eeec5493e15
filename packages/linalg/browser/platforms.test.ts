// Needs Chromium, at the path in CHROMIUM if it is not Debian's.
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { bundlers } from "../test/bundles.js";
import { compute } from "../test/scenario.js";

const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const policy = (sources) => ({ ...ISOLATED, "Content-Security-Policy": `script-src ${sources}` });

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
afterAll(() => browser.close(), 120_000);

/** Serves a page that evaluates `call` beside the bundle, itself or in a worker, and gives the result. */
async function inBrowser(bundle, place, headers, call) {
  const task = `${bundle}; scenario.linalg.setThreads(2); globalThis.result = Promise.resolve(${call});`;
  const scripts = {
    "/page.js": task,
    "/worker.js": `globalThis.result = new Promise((resolve, reject) => {
      Object.assign(new Worker("/task.js"), { onmessage: ({ data }) => resolve(data), onerror: reject });
    });`,
    "/task.js": `${task} result.then((value) => postMessage(value), reportError);`,
  };
  const server = createServer(({ url }, response) => {
    const type = url in scripts ? "text/javascript" : "text/html";
    response.writeHead(200, { ...headers, "Content-Type": `${type}; charset=utf-8` });
    response.end(scripts[url] ?? `<script src="/${place}.js"></script>`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const result = await page.evaluate(() => globalThis.result);
  expect(errors).toEqual([]);
  return result;
}

describe.each(Object.entries(bundlers))("built by %s", (_, build) => {
  test.each([
    ["a page", "page", {}, false],
    ["an isolated page", "page", ISOLATED, false],
    ["a worker", "worker", {}, false],
    ["an isolated worker", "worker", ISOLATED, true],
    ["an isolated worker that may not start others", "worker", policy("'self' 'wasm-unsafe-eval'"), false],
  ])("%s gives the same bits as Node", async (_, place, headers, helped) => {
    const [bundle] = await build();
    const result = await inBrowser(
      bundle,
      place,
      headers,
      `scenario.computeUntilHelped(${helped ? 200 : 4})`,
    );
    expect(result).toEqual({ hashes: [compute().hash], helped, simd: true });
  });

  test.each([
    ["lets the first synchronous work use them", ISOLATED, true],
    ["does nothing without isolation", {}, false],
    ["settles where they are forbidden", policy("'self' 'wasm-unsafe-eval'"), false],
  ])("starting workers early %s", async (_, headers, helped) => {
    const [bundle] = await build();
    const call = `scenario.linalg.startWorkers().then(() => {
      for (let round = 0; round < ${helped ? 100 : 2} && !scenario.helped(); round++) scenario.compute();
      return scenario.helped() > 0;
    })`;
    expect(await inBrowser(bundle, "worker", headers, call)).toBe(helped);
  });

  test("a page that forbids WebAssembly falls back on plain loops", async () => {
    const [bundle] = await build();
    const call = "[scenario.compute(131).error, scenario.helped()]";
    const [error, helped] = await inBrowser(bundle, "page", policy("'self'"), call);
    expect(error).toBeLessThan(1e-12);
    expect(helped).toBeNull();
  });
});
