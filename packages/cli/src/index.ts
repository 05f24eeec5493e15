import { CommanderError } from "commander";
import { explain, USAGE } from "./failure.js";
import { ReaderLeft } from "./output.js";
import { createProgram } from "./program.js";
import { terminal } from "./terminal.js";

/** Runs the `weylgp` command with these arguments on this process's streams, and gives its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  // A failed write is dealt with where it is made; unheard, its event would end the process with a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await createProgram().parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE;
    if (error instanceof ReaderLeft) return 0;
    const { status, message, excerpt } = explain(error);
    terminal.error(message, excerpt);
    return status;
  } finally {
    terminal.clearProgress();
  }
}
