#!/usr/bin/env node
// The bundle starts faster; the modules that it is made from give stack traces that can be read.
const { main } = await (process.env.WEYLGP_DEBUG ? import("../dist/index.js") : import("../dist/bundle.js"));

process.exitCode = await main(process.argv.slice(2));
