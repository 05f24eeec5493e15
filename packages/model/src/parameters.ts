// Hyperparameters by name, and their places in the lists that inference takes.
import { suggestName } from "@weylgp/algebra";
import type { Hyperparameters as Lists } from "@weylgp/gp";
import type { Parameter } from "@weylgp/kernel";
import type { Blueprint, Group, Part } from "./blueprint.js";
import { ModelError } from "./errors.js";
import { own } from "./table.js";
import type { Hyperparameters } from "./types.js";

export interface Slot {
  readonly name: string;
  readonly kind: Parameter["kind"] | Group["kind"] | "noise" | "slack";
  readonly list: keyof Lists;
  readonly index: number;
  /** The part of the prior that it belongs to; 0 for noise. */
  readonly part: number;
  readonly axis?: number;
  readonly given?: number;
}

/** Names that a model of a similar problem may have, although this one has not. */
const OPTIONAL = /^(part\d+\.)?(((mode|trend|background)Variance|slack)(\.\d+)?|envelope)$/;

export const envelopeName = ({ prefix }: Part) => `${prefix}envelope`;

function givenNoise({ problem: { noise, outputs } }: Blueprint, name: string): number | undefined {
  if (Array.isArray(noise)) return noise[outputs.indexOf(name)];
  return typeof noise === "object" ? own(noise, name) : noise;
}

export function listSlots(blueprint: Blueprint): Slot[] {
  const ofParts = (list: Slot["list"], items: (part: Part) => readonly (Parameter | Group)[]) =>
    blueprint.parts
      .flatMap((owner, part) =>
        items(owner).map((item) => ({ ...item, name: owner.prefix + item.name, part })),
      )
      .map((item, index) => ({ ...item, list, index }));
  return [
    ...ofParts("kernel", ({ kernel }) => kernel.parameters),
    ...ofParts("features", ({ groups }) => groups),
    ...blueprint.named.map(({ name }, index) => {
      const given = givenNoise(blueprint, name);
      return { name: `noise.${name}`, kind: "noise", list: "noise", index, part: 0, given } as const;
    }),
    ...blueprint.collocated.map((_, k) => {
      const index = blueprint.named.length + k;
      return { name: `slack.${k + 1}`, kind: "slack", list: "noise", index, part: 0 } as const;
    }),
  ];
}

const family = (name: string) => name.replace(/\.[^.]*$/, "");

/** A value by its full name, or by the name of its family: `lengthscale` stands for every `lengthscale.NAME`. */
export function keptValue(kept: Hyperparameters, name: string): number | undefined {
  return own(kept, name) ?? own(kept, family(name));
}

export function checkKept(kept: Hyperparameters, slots: readonly Slot[]): void {
  for (const [name, value] of Object.entries(kept)) {
    // "part1" and "terms.2" are places, not families.
    const isFamily = (slot: Slot) => family(slot.name) === name && !/\d$/.test(name);
    const slot = slots.find((slot) => slot.name === name || isFamily(slot));
    if (!slot && !OPTIONAL.test(name)) {
      const names = slots.map((slot) => slot.name);
      throw new ModelError(
        "unknown-name",
        `There is no hyperparameter "${name}". ${suggestName(name, names)}`,
      );
    }
    const positive = slot?.list === "kernel";
    if (Number.isFinite(value) && (positive ? value > 0 : value >= 0)) continue;
    const wanted = positive ? "a positive number" : "a number of at least 0";
    throw new ModelError("invalid-option", `The hyperparameter ${name} must be ${wanted}, but is ${value}.`);
  }
}

/** What has no value, which is the noise on quantities that were not read, is 0. */
export function toLists(slots: readonly Slot[], values: Hyperparameters, quantityCount: number): Lists {
  const lists: Record<keyof Lists, number[]> = {
    kernel: [],
    features: [],
    noise: new Array(quantityCount).fill(0),
  };
  for (const { name, list, index } of slots) lists[list][index] = own(values, name) ?? 0;
  return lists;
}
