import {
  type Control,
  type Derivation,
  derive,
  type Geometry,
  gridPoints,
  type Model,
  type Problem,
  prior,
  type Residual,
  readProblem,
  readTable,
  type DataFile as Table,
  toLatex,
  toPython,
  writeCsv,
} from "weylgp";
import { findVectors, type PlotOptions, plotModel } from "weylgp/plot";
import { attempt, DataFileError } from "./failure";
import { Fitter } from "./fitter";
import type { Edit, Format, Observation, Picture, Result, Setup, Summary } from "./protocol";

/** Holds the value that was last made, until its key changes. */
class Latest<T> {
  #entry: { key: string; value: T } | undefined;

  get(key: string, make: () => T): T {
    if (this.#entry?.key !== key) this.#entry = { key, value: make() };
    return this.#entry.value;
  }
}

/** The problem with independent outputs. Its kernel and noise stay as written. */
function withoutConstraints({ problem, geometry }: Model) {
  const { inputs, outputs, parameters, derived, kernel, noise, background, seed } = problem;
  return { inputs, outputs, parameters, derived, kernel, noise, background, seed, domain: geometry.domain };
}

/** Boundaries are drawn even where they are switched off, to show how the field crosses them. */
function within(geometry: Geometry, model: Model): Model {
  const read = (key: keyof Model) => {
    const value = key === "geometry" ? geometry : model[key];
    return typeof value === "function" ? value.bind(model) : value;
  };
  return new Proxy(model, { get: (_, key: keyof Model) => read(key) });
}

/** A short form such as no-slip stands for several conditions. The worst speaks for them. */
function byLabel(residuals: readonly Residual[]): Residual[] {
  const worst = new Map<string, Residual>();
  for (const residual of residuals) {
    if (residual.absolute >= (worst.get(residual.label)?.absolute ?? 0)) worst.set(residual.label, residual);
  }
  return [...worst.values()];
}

/** About this many points are in a table of predictions. */
const GRID_POINTS = 8000;

/** Answers the page's requests, and repeats no work for the parts of a setup that have not changed. */
export class Session {
  readonly #problem = new Latest<{ law: Problem; key: string; observations: readonly Observation[] }>();
  readonly #prior = new Latest<Model>();
  readonly #table = new Latest<Promise<Table>>();
  readonly #constrained = new Latest<Fitter>();
  readonly #unconstrained = new Latest<Fitter>();

  constructor(private readonly control: Control = {}) {}

  /** A law that is refused for regression still has a derivation; `fit` then gives the refusal. */
  derive({ text }: Setup): Promise<Result<Derivation>> {
    return attempt(text, () => {
      const { law, key } = this.#read(text);
      try {
        return this.#prior.get(key, () => prior(law, this.control)).derivation;
      } catch (error) {
        if (error instanceof Error && "code" in error && error.code === "budget-exceeded") throw error;
        return derive(law, this.control);
      }
    });
  }

  fit(setup: Setup): Promise<Result<Summary>> {
    return attempt(setup.text, async () => {
      const { model, observations, table } = await this.#posterior(setup);
      const { model: constrained } = await this.#posterior({ ...setup, isConstrained: true });
      const { inputs, outputs, quantities, geometry } = constrained;
      const sketch = { resolution: 8, width: 240, glyphs: "none" } as const;
      return {
        inputs,
        outputs,
        quantities,
        vectors: findVectors({ inputs, outputs: quantities }),
        domain: geometry.domain,
        isOnSphere: inputs.length >= 3 && plotModel(constrained, sketch).panels[0].kind === "sphere",
        isBlank: model.report.readings === 0 && (model.derivation.mean ?? []).every((entry) => entry === "0"),
        observations,
        table: table && { rows: table.rows, skipped: table.skipped, warnings: table.warnings },
        report: model.report,
        residuals: byLabel(constrained.residuals()),
        unconstrainedResiduals: setup.isConstrained ? undefined : byLabel(constrained.residuals(model)),
      };
    });
  }

  draw(setup: Setup, options: PlotOptions, edit?: Edit): Promise<Result<Picture>> {
    return attempt(setup.text, async () => {
      const { model: fitted, fitter, observations, walled } = await this.#posterior(setup);
      const rows = edit ? observations.toSpliced(edit.row, 1, edit.values) : observations;
      const model = edit ? fitter.preview(rows) : fitted;
      return { ...plotModel(within(walled, model), options), editableRows: rows.length };
    });
  }

  /** `NAME` and `NAME_sd` of every quantity at a point, if the field exists there. */
  async probe(setup: Setup, point: Readonly<Record<string, number>>) {
    const { value } = await attempt(setup.text, async () => {
      const { model, walled } = await this.#posterior(setup);
      const coordinates = model.inputs.map((name) => point[name]);
      return walled.region.every((at) => at(coordinates) >= 0) ? model.predict([point])[0] : undefined;
    });
    return value;
  }

  write(setup: Setup, format: Format): Promise<Result<string>> {
    return attempt(setup.text, async () => {
      const { model } = await this.#posterior(setup);
      if (format === "model") return model.save();
      if (format === "latex") return toLatex(model);
      if (format === "python") return toPython(model);
      const side = Math.max(2, Math.min(401, Math.round(GRID_POINTS ** (1 / model.inputs.length))));
      return writeCsv(model.predictColumns(gridPoints(model, side)));
    });
  }

  #read(text: string) {
    return this.#problem.get(text, () => {
      const { observations = [], ...law } = readProblem(text);
      return { law, key: JSON.stringify(law), observations };
    });
  }

  async #posterior({ text, data, isConstrained, round }: Setup) {
    const { law, key, observations } = this.#read(text);
    const lawful = this.#prior.get(key, () => prior(law, this.control));
    const sources = JSON.stringify([key, data?.id, data?.options]);
    const table =
      data &&
      (await this.#table.get(sources, async () => {
        const bytes = new Uint8Array(await data.content.arrayBuffer());
        try {
          return readTable(bytes, law, data.options);
        } catch (cause) {
          throw new DataFileError(`${data.name} cannot be read.`, { cause });
        }
      }));
    const constrained = this.#constrained.get(sources, () => new Fitter(lawful, table?.columns));
    const reference = constrained.fit(observations, round, this.control);
    const fitter = isConstrained
      ? constrained
      : this.#unconstrained.get(
          sources,
          () => new Fitter(prior(withoutConstraints(reference)), table?.columns),
        );
    const model = fitter.fit(observations, round, this.control);
    return { model, fitter, observations, table, walled: reference.geometry };
  }
}
