// A saved model holds the laws, the data and every number that was chosen. Loading certifies the laws again and
// repeats the solve, which is deterministic.
import { readSavedModel, type Source as Text, validateProblem, writeSavedModel } from "@weylgp/io";
import { restoreLaw, saveLaw } from "@weylgp/parametrize";
import * as z from "zod/mini";
import { Blueprint } from "./blueprint.js";
import { ModelError } from "./errors.js";
import { listSlots } from "./parameters.js";
import { gatherEvidence } from "./sites.js";
import type { State } from "./solution.js";
import { Space } from "./space.js";
import { readData } from "./table.js";

const payloadShape = () =>
  z.object({
    parts: z
      .array(
        z.object({
          /** Left out for the first part, whose problem the envelope holds. */
          problem: z.optional(z.unknown()),
          law: z.unknown(),
          windows: z.array(z.object({ input: z.string(), at: z.number(), width: z.number() })),
          exterior: z.optional(z.boolean()),
        }),
      )
      .check(z.minLength(1)),
    box: z.object({ lower: z.array(z.number()), upper: z.array(z.number()) }),
    observations: z.record(z.string(), z.instanceof(Float64Array)),
    collocation: z.instanceof(Float64Array),
    estimates: z.array(
      z.object({
        name: z.string(),
        value: z.number().check(z.gte(0)),
        source: z.enum(["given", "kept", "learned", "default"]),
        bound: z.optional(z.enum(["lower", "upper"])),
      }),
    ),
    converged: z.boolean(),
    shortcut: z.optional(z.enum(["blocks", "subset"])),
  });

export function saveState({ blueprint, space, evidence: _derived, ...chosen }: State): string {
  const parts = blueprint.parts.map(({ problem, law, windows, exterior }, index) => ({
    problem: index > 0 ? problem : undefined,
    law: saveLaw(law),
    windows,
    exterior,
  }));
  const payload = { parts, box: space.box, ...chosen };
  return writeSavedModel({ problem: blueprint.problem, payload });
}

function damaged(what: string): ModelError {
  return new ModelError(
    "damaged-model",
    `The saved model is damaged in its ${what}. Copy it again, or fit it again.`,
  );
}

export function restoreState(text: Text): State {
  const saved = readSavedModel(text);
  const { data, error } = payloadShape().safeParse(saved.payload);
  if (error) throw damaged(String(error.issues[0].path[0] ?? "content"));
  const { box, collocation, estimates, converged, shortcut } = data;
  const blueprint = new Blueprint(
    data.parts.map((part) => {
      const problem = part.problem === undefined ? saved.problem : validateProblem(part.problem);
      return { ...part, problem, law: restoreLaw(problem, part.law) };
    }),
  );
  const { length } = blueprint.law.inputs;
  if (box.lower.length !== length || box.upper.length !== length || collocation.length % length !== 0) {
    throw damaged("domain");
  }
  const names = estimates.map(({ name }) => name);
  if (listSlots(blueprint).some(({ name, list }) => list !== "noise" && !names.includes(name))) {
    throw damaged("hyperparameters");
  }
  const observations = readData(data.observations, blueprint.listed).columns;
  const evidence = gatherEvidence(blueprint, observations, collocation);
  return {
    blueprint,
    space: new Space(blueprint, box),
    observations,
    collocation,
    evidence,
    estimates,
    converged,
    shortcut,
  };
}
