// The grammar of the command line. A command declares itself in options/ and imports its work from commands/
// when it runs, so that help sets up no mathematics.

import { readFileSync } from "node:fs";
import { Command } from "commander";
import { declareDerive } from "./options/derive.js";
import { declareExport } from "./options/export.js";
import { declareFit } from "./options/fit.js";
import { declareFrames } from "./options/frames.js";
import { declareInit } from "./options/init.js";
import { declarePlot } from "./options/plot.js";
import { declarePredict } from "./options/predict.js";
import { declareSample } from "./options/sample.js";
import { declareValidate } from "./options/validate.js";
import { terminal } from "./terminal.js";

const COMMANDS = [
  declareInit,
  declareDerive,
  declarePredict,
  declareFit,
  declareValidate,
  declareFrames,
  declareSample,
  declarePlot,
  declareExport,
];

const EXAMPLES = `
Examples:
  weylgp init readings.csv --out flow.yaml
  weylgp derive flow.yaml
  weylgp predict flow.yaml --data readings.csv --grid 20
  weylgp fit flow.yaml --data readings.csv --out flow.model.json
  weylgp plot flow.model.json --out flow.png

Any file may be "-" for standard input or output.
"weylgp COMMAND --help" lists a command's options.`;

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("weylgp")
    .description(
      "Gaussian processes that obey linear differential equations and boundary conditions exactly.",
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add "--help" for the commands and options.')
    .addHelpText("after", EXAMPLES)
    .hook("preAction", (_, command) => {
      terminal.quiet = command.opts().quiet === true;
    });
  for (const declare of COMMANDS) declare(program);
  for (const each of program.commands) {
    each
      .option("--encoding <name>", "the code page of files that are not Unicode, such as windows-1251")
      .optionsGroup("Options:")
      .option("-q, --quiet", "print only results, warnings and errors");
  }
  return program;
}
