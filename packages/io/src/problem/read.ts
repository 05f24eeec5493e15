import { decode, type Source, sizeOf } from "../decode.js";
import { InputError } from "../errors.js";
import { checkSize, limits } from "../limits.js";
import { errorAt } from "../place.js";
import { isSavedModel } from "../saved-model.js";
import { placeIn } from "./locate.js";
import type { Problem } from "./problem.js";
import { validateProblem } from "./validate.js";
import { parseTree } from "./yaml-tree.js";
import { treeValues } from "./yaml-values.js";

const ABOUT_THE_KEY = new Set(["unknown-key", "unknown-name", "invalid-name", "name-clash"]);

const UNKNOWN_CODE_PAGE =
  "This is not UTF-8, and the file does not say which code page it is in. Save it as UTF-8, or set the encoding option, as to windows-1252.";

/** In an unknown code page, only comments may go beyond ASCII. */
function checkDecoded(text: string): void {
  for (const found of text.matchAll(/(?:^|\s)(?:#|\/\/).*|(\P{ASCII}+)/gmu)) {
    if (found[1] === undefined) continue;

    throw errorAt(text, found.index, found.index + found[1].length, "ambiguous-encoding", UNKNOWN_CODE_PAGE);
  }
}

/**
 * Reads and validates a problem file, YAML or JSON. `encoding` names the code page of one that is not Unicode.
 *
 * @throws InputError with the `place` of the first mistake.
 */
export function readProblem(source: Source, options: { encoding?: string } = {}): Problem {
  checkSize(sizeOf(source), limits.problemSize, "The problem file", "Move its readings to a data file.");
  const { text, garbled } = decode(source, options.encoding);
  if (isSavedModel(text)) {
    throw new InputError(
      "not-a-problem",
      "This is a saved model. Give the problem file that it was fitted from.",
    );
  }
  if (garbled) checkDecoded(text);
  const tree = parseTree(text);
  const values = treeValues(tree);
  // A "#" inside quotes passes for a comment above.
  if (garbled && /\P{ASCII}/u.test(JSON.stringify(values)))
    throw new InputError("ambiguous-encoding", UNKNOWN_CODE_PAGE);
  if (values === null) {
    throw new InputError(
      "empty",
      'The problem file is empty. It needs at least "inputs: [x]" and "outputs: [f]".',
    );
  }
  try {
    return validateProblem(values);
  } catch (error) {
    if (!(error instanceof InputError && error.path)) throw error;
    const { code, message, path } = error;
    const place = placeIn(tree, path, ABOUT_THE_KEY.has(code) ? "key" : undefined);
    throw new InputError(code, message, { path, place });
  }
}
