// A prior with all of its numbers, conditioned on its evidence.
import { condition, type Hyperparameters as Lists, type Posterior, type SolverOptions } from "@weylgp/gp";
import type { Blueprint } from "./blueprint.js";
import type { Quantity } from "./forms.js";
import type { Estimates } from "./learning.js";
import { envelopeName, listSlots, toLists } from "./parameters.js";
import type { Process } from "./process.js";
import type { Evidence } from "./sites.js";
import type { Space } from "./space.js";
import type { Columns, Control, Hyperparameters } from "./types.js";

/** All that determines a model. */
export interface State extends Estimates {
  readonly blueprint: Blueprint;
  readonly space: Space;
  readonly observations: Columns;
  readonly collocation: Float64Array;
  readonly evidence: Evidence;
}

export function solverOptions({ problem }: Blueprint, { box }: Space, control: Control = {}): SolverOptions {
  const solver = problem.solver === "low-rank" ? "pivoted" : problem.solver;
  return {
    solver,
    precision: problem.precision,
    box,
    signal: control.signal,
    onProgress: control.onProgress,
  };
}

export class Solution {
  readonly hyperparameters: Hyperparameters;
  readonly process: Process;
  readonly lists: Lists;
  #posterior: Posterior | undefined;

  /** `extra` quantities can be predicted too. They are the process's last. */
  constructor(
    readonly state: State,
    extra: readonly Quantity[] = [],
  ) {
    const { blueprint, space, estimates } = state;
    this.hyperparameters = Object.freeze(
      Object.fromEntries(estimates.map(({ name, value }) => [name, value])),
    );
    const powers = blueprint.parts.map((part) => this.hyperparameters[envelopeName(part)] ?? 0);
    this.process = blueprint.process(space.box, powers, extra);
    this.lists = toLists(listSlots(blueprint), this.hyperparameters, this.process.quantities.length);
  }

  /** Solves on the first call. */
  posterior(control?: Control): Posterior {
    if (this.#posterior) return this.#posterior;
    const { blueprint, space, evidence } = this.state;
    const readings =
      evidence.values.length > 0 ? { ...evidence, mean: this.process.mean(evidence.sites) } : undefined;
    this.#posterior = condition(this.process, this.lists, readings, solverOptions(blueprint, space, control));
    return this.#posterior;
  }

  release(): void {
    this.#posterior?.free();
    this.#posterior = undefined;
  }
}
