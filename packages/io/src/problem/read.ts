import { decode, type Source, sizeOf } from "../decode.js";
import { InputError } from "../errors.js";
import { checkSize, limits } from "../limits.js";
import { isSavedModel } from "../saved-model.js";
import { placeIn } from "./locate.js";
import type { Problem } from "./problem.js";
import { validateProblem } from "./validate.js";
import { parseTree } from "./yaml-tree.js";
import { treeValues } from "./yaml-values.js";

const ABOUT_THE_KEY = new Set(["unknown-key", "unknown-name", "invalid-name", "name-clash"]);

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
  const tree = parseTree(text);
  const values = treeValues(tree, garbled);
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
