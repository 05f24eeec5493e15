import { open } from "node:fs/promises";
import { Failure, failureIn, hasCode, isMistake, systemReason } from "./failure.js";
import { terminal } from "./terminal.js";

/** As a path, standard input or output. */
export const STANDARD = "-";
/** Enough of a file to tell what it is. */
const HEAD = 4096;

export interface Input {
  /** What messages call it. */
  name: string;
  bytes: Uint8Array;
}

/** The most bytes that a file which starts like this may have, and what to do about a longer one. */
export type SizeLimit = (head: Uint8Array) => { most: number; wayOut: string };

function checkSize(name: string, size: number, { most, wayOut }: ReturnType<SizeLimit>): void {
  if (size > most) throw failureIn(name, `The file is larger than ${most / 2 ** 20} MB. ${wayOut}`);
}

/** A pipe does not tell its size, so it is counted as it comes. */
async function readStream(stream: AsyncIterable<Buffer>, name: string, limit: SizeLimit): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  let known: ReturnType<SizeLimit> | undefined;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size < HEAD) continue;
    known ??= limit(Buffer.concat(chunks, HEAD));
    checkSize(name, size, known);
  }
  return Buffer.concat(chunks);
}

async function readPath(path: string, limit: SizeLimit): Promise<Buffer> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    if (stats.isDirectory()) throw failureIn(path, "This is a folder. Give a file.");
    if (!stats.isFile()) return await readStream(file.createReadStream(), path, limit);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD), 0, HEAD, 0);
    checkSize(path, stats.size, limit(buffer.subarray(0, bytesRead)));
    return await file.readFile();
  } finally {
    await file.close();
  }
}

export async function readInput(path: string, limit: SizeLimit): Promise<Input> {
  const name = path === STANDARD ? "standard input" : path;
  try {
    if (path !== STANDARD) return { name, bytes: await readPath(path, limit) };
    if (process.stdin.isTTY) terminal.note("Reading standard input; end it with Ctrl-D.");
    return { name, bytes: await readStream(process.stdin, name, limit) };
  } catch (error) {
    if (hasCode(error, "ENOENT"))
      throw new Failure(`${name}: There is no such file. Check its name and folder.`);
    throw new Failure(`${name}: The file cannot be read: ${systemReason(error)}.`);
  }
}

/** Runs a reader, and puts the file's name on any mistake that it finds. */
export function reading<T>(input: Input, read: (bytes: Uint8Array) => T): T {
  try {
    return read(input.bytes);
  } catch (error) {
    throw isMistake(error) ? failureIn(input.name, error.message, error.place) : error;
  }
}
