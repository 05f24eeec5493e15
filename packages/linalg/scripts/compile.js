// Compiles assembly/ and writes it into a JavaScript module, which needs no loader and survives any bundler.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = [
  "assembly/index.ts --outFile kernels.wasm -O3 --noAssert --runtime stub --enable simd,threads",
  "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536",
];

let binary;
const { error } = await asc.main(flags.join(" ").split(" "), {
  stderr: process.stderr,
  writeFile(_, contents) {
    binary = Buffer.from(contents);
  },
});
if (error) throw error;

mkdirSync("dist", { recursive: true });
writeFileSync("dist/binary.js", `export const binary = "${binary.toString("base64")}";\n`);
