// What a prior is before any number is chosen. A prior and all of its posteriors share one.
import type { Polynomial } from "@weylgp/algebra";
import type { Box } from "@weylgp/gp";
import type { Problem } from "@weylgp/io";
import { baseKernel, type Kernel } from "@weylgp/kernel";
import type { Constraint, Field, Law } from "@weylgp/parametrize";
import { ModelError } from "./errors.js";
import { derivativeOf, type Quantity, whole } from "./forms.js";
import { distinctBy } from "./lists.js";
import { isExterior, levelling, type Members } from "./obstacles.js";
import { buildProcess, type Process } from "./process.js";
import type { Transition } from "./types.js";

/** One independent summand of a prior: its windows times (mean + P·g + modes + background). */
export interface Source {
  readonly problem: Problem;
  readonly law: Law;
  /** A window of negative width fades out. */
  readonly windows: readonly Transition[];
  /** Whether the field lives outside the law's round walls. */
  readonly exterior?: boolean;
}

/** Fields whose weights have the variance of this name, times each one's relative `weight`. */
export interface Group {
  readonly name: string;
  readonly kind: "mode" | "background";
  readonly given: number | undefined;
  readonly members: Members;
}

export interface Part extends Source {
  /** What the names of its hyperparameters start with. */
  readonly prefix: string;
  readonly kernel: Kernel;
  readonly mean: Field;
  readonly groups: readonly Group[];
  /** g is divided by one of these powers of the polynomial. The first is the default. */
  readonly envelope: { readonly polynomial: Polynomial; readonly powers: readonly number[] } | undefined;
}

const CACHED_PROCESSES = 8;

function modeGroups({ law, problem }: Source): Group[] {
  const numbers = [...new Set(law.modes.map(({ group }) => group))];
  return numbers.map((number, index) => ({
    name: `modeVariance.${index + 1}`,
    kind: "mode",
    given: problem.modeVariance,
    members: law.modes.filter(({ group }) => group === number),
  }));
}

function backgroundGroups({ constants, ring }: Law): Group[] {
  return constants.map((constant, index) => ({
    name: `backgroundVariance.${index + 1}`,
    kind: "background",
    given: undefined,
    members: [
      { field: constant.map((value) => whole(ring.constant(value))), weight: ring.one.terms[0].coefficient },
    ],
  }));
}

/** The levelling of obstacles comes before the law's envelope, since it fits flows past them better. */
function envelopeOf(law: Law, levelled: Polynomial | undefined): Part["envelope"] {
  if (levelled) return { polynomial: levelled, powers: [1, 2] };
  return law.envelope && { polynomial: law.envelope, powers: [1, 2, 0] };
}

function toPart(source: Source, prefix: string): Part {
  const { law, problem } = source;
  if (law.refusal || !law.mean) throw law.refusal;
  const kernel = baseKernel(problem.kernel, law.inputs, law.listed.inputs);
  const free = kernel.parameters.filter(({ given }) => given === undefined);
  // "modes: none" asks for the paper's prior, and a constant may be the very mode that it leaves out.
  const background = problem.background ?? (problem.modes === "none" ? "none" : "auto");
  // An envelope would change what a given variance means.
  const rescalable = kernel.parameters.every(({ kind, given }) => kind !== "variance" || given === undefined);
  const levelled = rescalable && source.exterior ? levelling(law) : undefined;
  const trends = (levelled?.trends ?? []).map(
    (members, degree): Group => ({
      name: `trendVariance.${degree}`,
      kind: "mode",
      given: undefined,
      members,
    }),
  );
  const backgrounds = background === "auto" && free.length > 0 ? [...backgroundGroups(law), ...trends] : [];
  return {
    ...source,
    prefix,
    kernel,
    mean: law.mean,
    groups: [...modeGroups(source), ...backgrounds],
    envelope: rescalable ? envelopeOf(law, levelled?.envelope) : undefined,
  };
}

/** Inputs and quantities are numbered by name, so that the order in which a problem lists them changes nothing. */
export class Blueprint {
  readonly parts: readonly Part[];
  /** The first part's. It has the settings that concern all parts, such as the noise. */
  readonly problem: Problem;
  readonly law: Law;
  /** In the problem's order. */
  readonly listed: { readonly inputs: readonly string[]; readonly quantities: readonly string[] };
  /** The outputs and derived quantities. */
  readonly named: readonly Quantity[];
  /** They are numbered after the named quantities. */
  readonly collocated: readonly Constraint[];
  readonly #variants = new Map<string, Blueprint>();
  readonly #processes = new Map<string, Process>();

  constructor(sources: readonly Source[]) {
    this.parts = sources.map((source, k) => toPart(source, sources.length > 1 ? `part${k + 1}.` : ""));
    const [{ law, problem }] = sources;
    const derived = distinctBy(
      sources.flatMap((source) => source.law.derived),
      ({ name }) => name,
    );
    const listed = new Set(sources.flatMap((source) => Object.keys(source.problem.derived ?? {})));
    const underived = law.inputs.map(() => 0);
    this.problem = problem;
    this.law = law;
    this.listed = { inputs: law.listed.inputs, quantities: [...law.listed.outputs, ...listed] };
    this.named = [
      ...law.outputs.map((_, output) => derivativeOf(law, output, underived)),
      ...derived.sort((a, b) => (a.name < b.name ? -1 : 1)),
    ];
    this.collocated = law.collocated;
  }

  /** The blueprint for data at these points, which tell on which side of a round wall the field lives. */
  facing(points: Float64Array): Blueprint {
    const sources = this.parts.map((part) => ({ ...part, exterior: isExterior(part.law, points) }));
    const [own, wanted] = [this.parts, sources].map((some) =>
      some.map(({ exterior }) => exterior ?? false).join(),
    );
    if (own === wanted) return this;
    const variant = this.#variants.get(wanted) ?? new Blueprint(sources);
    this.#variants.set(wanted, variant);
    return variant;
  }

  /** The number of a named quantity, or −1. */
  indexOf(name: string): number {
    return this.named.findIndex((quantity) => quantity.name === name);
  }

  /** @throws ModelError unless the law has the same inputs and outputs, in any order. */
  checkComparable(other: Law): void {
    const [ours, theirs] = [this.law, other].map(
      (law) => `(${law.outputs.join(", ")}) of (${law.inputs.join(", ")})`,
    );
    if (ours === theirs) return;
    const message = `One model describes ${ours} and the other ${theirs}. Give both the same inputs and outputs.`;
    throw new ModelError("incompatible", message);
  }

  /** The prior in floating point, with a power of the envelope for each part. `extra` quantities are numbered last. */
  process(box: Box, powers: readonly number[], extra: readonly Quantity[] = []): Process {
    const key = JSON.stringify([box, powers, extra.map(({ name }) => name)]);
    const equations = this.collocated.map(({ label, row, offset }) => ({ name: label, row, offset }));
    const process =
      this.#processes.get(key) ??
      buildProcess(this.parts, [...this.named, ...equations, ...extra], box, powers);
    this.#processes.delete(key);
    this.#processes.set(key, process);
    if (this.#processes.size > CACHED_PROCESSES) this.#processes.delete([...this.#processes.keys()][0]);
    return process;
  }
}
