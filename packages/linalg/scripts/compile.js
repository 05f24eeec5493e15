// Compiles assembly/ and writes it into a JavaScript module, which needs no loader and survives any bundler.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = [
  "assembly/index.ts --outFile kernels.wasm -O3 --noAssert --runtime stub --enable simd,threads",
  "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536",
];

/**
 * Repeats the body of each endless loop that is marked `// unroll N`, which cannot change what it does.
 * V8 checks its stack once in every round, and neither it nor the compiler unrolls a loop of this size.
 */
function unroll(source) {
  return source.replace(
    /^( *)\/\/ unroll (\d+)\n\1while \(true\) (\{\n.*?\n\1\})/gms,
    (_, indent, count, body) => `${indent}while (true) {${body.repeat(Number(count))}}`,
  );
}

let binary;
const { error } = await asc.main(flags.join(" ").split(" "), {
  stderr: process.stderr,
  readFile: (path) => (existsSync(path) ? unroll(readFileSync(path, "utf8")) : null),
  writeFile(_, contents) {
    binary = Buffer.from(contents);
  },
});
if (error) throw error;

mkdirSync("dist", { recursive: true });
writeFileSync("dist/binary.js", `export const binary = "${binary.toString("base64")}";\n`);
