import type { Problem, Source } from "@weylgp/io";
import type { Law } from "@weylgp/parametrize";
import { Blueprint } from "./blueprint.js";
import { fitState } from "./fitting.js";
import { ConstrainedModel } from "./model.js";
import { restoreState } from "./saving.js";
import { concatenate, emptyColumns, readData } from "./table.js";
import type { ConditionOptions, Model, Table } from "./types.js";

/**
 * The model of a law that was derived from `problem`, conditioned on the rows of all `tables`. With none it is the prior.
 * @throws the law's refusal, if it has one, and ModelError for bad data or options.
 */
export function createModel(
  problem: Problem,
  law: Law,
  tables: readonly Table[] = [],
  options: ConditionOptions = {},
): Model {
  const blueprint = new Blueprint([{ problem, law, windows: [] }]);
  const read = tables.map((table) => readData(table, blueprint.listed));
  const observations = read
    .map(({ columns }) => columns)
    .reduce(concatenate, emptyColumns(law.listed.inputs));
  const unused = read.flatMap((table) => table.unused);
  return new ConstrainedModel(fitState(blueprint, observations, options), unused, options);
}

/**
 * The model that `Model.save` wrote. Its law is certified again.
 * @throws an error with a `code` if the text is no saved model, or is truncated, damaged or of a newer version.
 */
export function loadModel(source: Source): Model {
  return new ConstrainedModel(restoreState(source));
}
