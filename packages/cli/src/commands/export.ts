import { toLatex, toPython } from "weylgp";
import { prepareOutput } from "../output.js";
import { type ModelFlags, Subject } from "../subject.js";

const WRITERS = { latex: toLatex, python: toPython };

export async function run(path: string, flags: ModelFlags & { to: keyof typeof WRITERS }): Promise<void> {
  const write = prepareOutput(flags.out, [path, flags.data]);
  const subject = await Subject.open(path, flags);
  const model = await subject.model();
  await write([subject.locating(() => WRITERS[flags.to](model)).trimEnd(), "\n"]);
}
