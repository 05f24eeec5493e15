import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import * as vite from "vite";

const entry = fileURLToPath(new URL("scenario.js", import.meta.url));

/** Each gives the files of a minified browser build of scenario.js, which defines the global `scenario`. */
export const bundlers = {
  async esbuild() {
    const options = { bundle: true, minify: true, keepNames: true, write: false, globalName: "scenario" };
    const { outputFiles } = await esbuild.build({ entryPoints: [entry], platform: "browser", ...options });
    return outputFiles.map(({ text }) => text);
  },
  async vite() {
    const build = { write: false, lib: { entry, name: "scenario", formats: ["iife"] } };
    const [{ output }] = await vite.build({ configFile: false, logLevel: "silent", build });
    return output.map(({ code }) => code);
  },
};
