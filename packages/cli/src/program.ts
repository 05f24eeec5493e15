// The grammar of the command line. Each command is imported when it runs, so that help loads no mathematics.
import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { terminal } from "./terminal.js";
import * as values from "./values.js";

const SUBJECT = [
  "<problem-or-model>",
  "a problem file (YAML or JSON) or a saved model",
  values.path,
] as const;
const seed = values.wholeNumber(0, 2 ** 32 - 1);

const EXAMPLES = `
Examples:
  weylgp derive flow.yaml
  weylgp predict flow.yaml --data readings.csv --grid 20
  weylgp fit flow.yaml --data readings.csv --out flow.model.json
  weylgp plot flow.model.json --out flow.png

Any file may be "-" for standard input or output.
"weylgp COMMAND --help" lists a command's options.`;

function choice(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices);
}

function withOut(command: Command): Command {
  return command.option("-o, --out <file>", "write to this file instead of standard output", values.path);
}

function withPoints(command: Command): Command {
  const grid = new Option("--grid <n>", "n points along each input of the domain, in place of --at");
  return withOut(command)
    .option("--at <file>", "a table of points; columns other than the inputs are ignored", values.path)
    .addOption(grid.argParser(values.wholeNumber(1, 1e6)).conflicts("at"));
}

function withData(command: Command): Command {
  const delimiters = { comma: ",", semicolon: ";", tab: "\t", space: " ", bar: "|" };
  return command
    .option(
      "--data <file>",
      "a table of readings, used beside the problem's observations",
      (text, earlier) => {
        if (earlier) command.error("error: --data was given twice. Join the readings in one file.");
        return values.path(text);
      },
    )
    .addOption(
      choice("--solver <name>", "overrides the problem's solver", ["auto", "dense", "low-rank", "basis"]),
    )
    .optionsGroup("Where a file leaves it open:")
    .option("--delimiter <name>", Object.keys(delimiters).join(", "), values.named(delimiters))
    .option("--decimal <mark>", "point or comma", values.named({ point: ".", comma: "," }))
    .option("--missing <numbers>", 'values that mean "not observed", such as -999', values.decimals);
}

function withPicture(command: Command): Command {
  return command
    .requiredOption("-o, --out <file>", "the picture, ending in .svg or .png", values.path)
    .addOption(choice("--format <name>", "overrides the file's ending", ["svg", "png"]))
    .addOption(choice("--kind <name>", "the kind of picture", ["curves", "map", "sphere", "stack"]))
    .option("--quantities <names>", "scalars to draw, a panel for each, such as u,v", values.names)
    .option("--vector <names>", "the components of a vector to draw", values.names)
    .addOption(choice("--color <what>", "what colour shows", ["value", "sd", "both", "none"]))
    .addOption(choice("--glyphs <name>", "how a vector is drawn", ["streamlines", "arrows", "none"]))
    .option("--axes <names>", "the inputs along the axes", values.names)
    .option("--slice <values>", "where the other inputs are held, such as z=0.5", values.coordinates)
    .option("--domain <ranges>", "overrides the domain, such as x=0:1,y=-1:1", values.ranges)
    .option("--view <angles>", "azimuth and elevation in degrees, such as 30,20", values.view)
    .option("--radius <r>", "the radius of the sphere", values.decimal)
    .option("--samples <n>", "draws to add to curves; other kinds show one draw", values.wholeNumber(0, 200))
    .option("--seed <s>", "seeds the draws", seed)
    .option("--title <text>", "a title above the picture")
    .option("--width <pixels>", "720 by default", values.wholeNumber(240, 8000))
    .option(
      "--height <pixels>",
      "the picture shrinks to this height if it can",
      values.wholeNumber(160, 16000),
    )
    .option("--resolution <n>", "evaluations along a side; 56 by default", values.wholeNumber(8, 400))
    .option("--scale <n>", "pixels of a PNG for each of the picture's", values.wholeNumber(1, 8), 2);
}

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
  const command = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .argument(...SUBJECT);

  withOut(command("derive", "print the verdict, parametrization, mean and modes"))
    .option("--json", "print them as JSON")
    .action(async (file, options) => (await import("./commands/derive.js")).run(file, options));

  withData(withPoints(command("predict", "print means and standard deviations as CSV"))).action(
    async (file, options) => (await import("./commands/predict.js")).run(file, options),
  );

  withData(
    command("fit", "learn the hyperparameters and save a self-contained model")
      .requiredOption("-o, --out <model>", "the file to save the model in", values.path)
      .option("--json", "print the report as JSON")
      .option("--no-leave-one-out", "skip the cross-validation"),
  ).action(async (file, options) => (await import("./commands/fit.js")).run(file, options));

  withData(
    withPoints(command("sample", "print draws from the posterior, or the prior, as CSV"))
      .option("--count <n>", "the number of draws", values.wholeNumber(1, 1e6), 1)
      .option("--seed <s>", "seeds the draws; the problem's seed, else 0, by default", seed),
  ).action(async (file, options) => (await import("./commands/sample.js")).run(file, options));

  withData(withPicture(command("plot", "draw the field as SVG or PNG"))).action(async (file, options) =>
    (await import("./commands/plot.js")).run(file, options),
  );

  withData(
    withOut(command("export", "print closed forms in LaTeX, or a NumPy module")).addOption(
      choice("--to <language>", "what to write", ["latex", "python"]).makeOptionMandatory(),
    ),
  ).action(async (file, options) => (await import("./commands/export.js")).run(file, options));

  for (const each of program.commands) {
    each
      .option("--encoding <name>", "the code page of files that are not Unicode, such as windows-1251")
      .optionsGroup("Options:")
      .option("-q, --quiet", "print only results, warnings and errors");
  }
  return program;
}
