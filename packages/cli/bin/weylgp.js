#!/usr/bin/env node
import { loadBundle } from "../dist/code-cache.js";

// The bundle starts faster; the modules that it is made from give stack traces that can be read.
const { main } = process.env.WEYLGP_DEBUG ? await import("../dist/index.js") : loadBundle();

process.exitCode = await main(process.argv.slice(2));
