import type { Problem } from "@weylgp/io";
import { type Derivation, describeLaw } from "@weylgp/parametrize";
import { ModelError } from "./errors.js";
import { fitState } from "./fitting.js";
import { Query } from "./query.js";
import { crossValidate, writeReport } from "./report.js";
import { measureResiduals } from "./residuals.js";
import { saveState } from "./saving.js";
import { Solution, type State } from "./solution.js";
import { listRules } from "./survival.js";
import { concatenate, deviationName, readData, rowCount, toRows } from "./table.js";
import type {
  Columns,
  ConditionOptions,
  Control,
  CrossValidation,
  Geometry,
  Hyperparameters,
  Model,
  PredictOptions,
  Report,
  Residual,
  SampleOptions,
  Table,
} from "./types.js";

/** The most numbers that one call to `sample` returns. */
const MOST_SAMPLED = 2 ** 27;

const copy = (columns: Columns) =>
  Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.slice()]));

export class ConstrainedModel implements Model {
  readonly problem: Problem;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly quantities: readonly string[];
  readonly hyperparameters: Hyperparameters;
  readonly report: Report;
  readonly #solution: Solution;
  #geometry: Geometry | undefined;
  #derivation: Derivation | undefined;

  constructor(state: State, unused: readonly string[] = [], control?: Control) {
    const { problem, listed, law } = state.blueprint;
    this.#solution = new Solution(state);
    this.problem = problem;
    this.inputs = listed.inputs;
    this.outputs = law.listed.outputs;
    this.quantities = listed.quantities;
    this.hyperparameters = this.#solution.hyperparameters;
    this.report = writeReport(this.#solution, unused, control);
  }

  static solutionOf(model: Model): Solution {
    if (model instanceof ConstrainedModel) return model.#solution;
    throw new ModelError("invalid-option", "Expected a model. Make one with prior, fit or loadModel.");
  }

  get derivation(): Derivation {
    const { parts, law } = this.#solution.state.blueprint;
    if (parts.length > 1) {
      const message =
        "A sum of priors or a change point has no single derivation. Ask each of the priors for its own.";
      throw new ModelError("no-closed-form", message);
    }
    this.#derivation ??= describeLaw(law);
    return this.#derivation;
  }

  get geometry(): Geometry {
    this.#geometry ??= this.#solution.state.space.geometry();
    return this.#geometry;
  }

  get observations(): Columns {
    return copy(this.#solution.state.observations);
  }

  condition(data?: Table, options: ConditionOptions = {}): Model {
    const { blueprint, observations } = this.#solution.state;
    const byDefault = rowCount(observations) > 0 ? [] : (this.problem.observations ?? []);
    const { columns, unused } = readData(data ?? byDefault, blueprint.listed);
    return new ConstrainedModel(
      fitState(blueprint, concatenate(observations, columns), options),
      unused,
      options,
    );
  }

  predict(points: Table, options?: PredictOptions): Record<string, number>[] {
    return toRows(this.predictColumns(points, options));
  }

  predictColumns(points: Table, { quantities, sd = true }: PredictOptions = {}): Columns {
    const query = new Query(this.#solution, points, quantities);
    const posterior = this.#solution.posterior();
    const moments = sd ? posterior.predict(query.sites) : undefined;
    const mean = moments?.mean ?? posterior.mean(query.sites);
    const columns = { ...query.points };
    query.names.forEach((name, k) => {
      columns[name] = query.column(k, (row) => query.known[row] + mean[row]);
      if (moments) columns[deviationName(name)] = query.column(k, (row) => Math.sqrt(moments.variance[row]));
    });
    return columns;
  }

  covariance(points: Table, { quantities }: PredictOptions = {}): number[][] {
    const query = new Query(this.#solution, points, quantities);
    const matrix = this.#solution.posterior().covariance(query.sites);
    const { length } = query.names;
    const rows = matrix.map((_, index) => query.row(Math.floor(index / length), index % length));
    return rows.map((i) => rows.map((j) => matrix[i][j]));
  }

  sample(
    points: Table,
    { quantities, count = 1, seed = this.problem.seed ?? 0 }: SampleOptions = {},
  ): Columns[] {
    if (!Number.isInteger(count) || count < 1 || !Number.isFinite(seed)) {
      const message = `count must be a whole number from 1, and seed a finite number, but they are ${count} and ${seed}.`;
      throw new ModelError("invalid-option", message);
    }
    const query = new Query(this.#solution, points, quantities);
    if (count * (query.known.length + 64) > MOST_SAMPLED) {
      const message = `${count} samples of ${query.known.length} values do not fit in memory. Draw them in batches with different seeds.`;
      throw new ModelError("limit", message);
    }
    return this.#solution
      .posterior()
      .sample(query.sites, { count, seed })
      .map((draw) => {
        const columns = query.names.map((name, k) => [
          name,
          query.column(k, (row) => query.known[row] + draw[row]),
        ]);
        return { ...copy(query.points), ...Object.fromEntries(columns) };
      });
  }

  leaveOneOut(): CrossValidation[] {
    return crossValidate(this.#solution);
  }

  residuals(other: Model = this): Residual[] {
    const { blueprint, space } = this.#solution.state;
    const { state } = ConstrainedModel.solutionOf(other);
    blueprint.checkComparable(state.blueprint.law);
    const [ours, theirs] = [blueprint.parts, state.blueprint.parts];
    const isOwn =
      other === this || (ours.length === 1 && theirs.length === 1 && ours[0].law === theirs[0].law);
    const rules = listRules(blueprint).map((rule) => ({
      ...rule,
      exact: rule.exact && isOwn,
    }));
    return measureResiduals(rules, space, state);
  }

  save(): string {
    return saveState(this.#solution.state);
  }
}
