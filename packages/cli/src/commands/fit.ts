import type { CrossValidation, Model } from "weylgp";
import { Failure, isMistake, USAGE } from "../failure.js";
import { STANDARD } from "../input.js";
import { prepareOutput, print } from "../output.js";
import { type ModelFlags, Subject } from "../subject.js";
import { terminal } from "../terminal.js";
import { aligned, rounded } from "../wording.js";

function validationTable(validation: readonly CrossValidation[]): string {
  const rows = validation.map(({ quantity, readings, rmse, coverage }) => [
    quantity,
    String(readings),
    rounded(rmse),
    `${(100 * coverage).toFixed(1)}%`,
  ]);
  return `Leave-one-out:\n${aligned([["quantity", "readings", "RMSE", "in the 95% interval"], ...rows])}`;
}

/** It may need more memory than the fit, which has succeeded all the same. */
function validate(model: Model): CrossValidation[] | undefined {
  terminal.progress({ stage: "leaving one out" });
  try {
    return model.leaveOneOut();
  } catch (error) {
    if (!isMistake(error)) throw error;
    terminal.warn(`The model was not cross-validated. ${error.message}`);
    return undefined;
  }
}

export async function run(
  path: string,
  flags: ModelFlags & { json?: boolean; leaveOneOut: boolean },
): Promise<void> {
  const piped = flags.out === STANDARD;
  if (piped && flags.json)
    throw new Failure("--json and --out - both need standard output. Save the model in a file.", USAGE);
  const write = prepareOutput(flags.out, [path, flags.data]);
  const subject = await Subject.open(path, flags);
  if (flags.data === undefined && (subject.saved || !subject.problem.observations?.length)) {
    throw new Failure("There are no readings to fit. Give them with --data FILE.", USAGE);
  }
  const model = await subject.model();
  // Saved first, so that nothing after it can lose the fit.
  await write([model.save()]);
  if (!piped) terminal.note(`Saved ${flags.out}.`);

  const leaveOneOut = flags.leaveOneOut ? validate(model) : undefined;
  if (flags.json) await print([JSON.stringify({ ...model.report, leaveOneOut }, null, 2), "\n"]);
  else if (leaveOneOut && piped) terminal.note(validationTable(leaveOneOut));
  else if (leaveOneOut) await print([validationTable(leaveOneOut), "\n"]);
}
