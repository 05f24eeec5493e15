import { extname } from "node:path";
import { type PlotOptions, plotModel } from "weylgp/plot";
import { Failure, USAGE } from "../failure.js";
import { STANDARD } from "../input.js";
import { prepareOutput } from "../output.js";
import { type ModelFlags, Subject } from "../subject.js";
import { terminal } from "../terminal.js";

interface PlotFlags extends ModelFlags, Omit<PlotOptions, "at"> {
  out: string;
  format?: "svg" | "png";
  slice?: PlotOptions["at"];
  scale: number;
}

function formatOf({ out, format }: PlotFlags): "svg" | "png" {
  const chosen = format ?? (out === STANDARD ? "svg" : extname(out).slice(1).toLowerCase());
  if (chosen === "svg" || chosen === "png") return chosen;
  throw new Failure(
    `${out}: Pictures are SVG or PNG. End the name with .svg or .png, or give --format.`,
    USAGE,
  );
}

export async function run(path: string, flags: PlotFlags): Promise<void> {
  const format = formatOf(flags);
  if (format === "png" && flags.out === STANDARD && process.stdout.isTTY) {
    throw new Failure("A terminal cannot show a PNG. Give --out a file's name.", USAGE);
  }
  const write = prepareOutput(flags.out, [path, flags.data]);
  const subject = await Subject.open(path, flags);
  const model = await subject.model();
  terminal.progress({ stage: "drawing" });
  const figure = subject.locating(() => plotModel(model, { ...flags, at: flags.slice }));
  await write([format === "svg" ? figure.svg : await (await import("../png.js")).toPng(figure, flags.scale)]);
  if (flags.out !== STANDARD) terminal.note(`Saved ${flags.out}.`);
}
