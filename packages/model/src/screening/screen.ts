// Fits a task without the readings that would spoil it: repeated rows, fill values and gross errors.
import { ownerOf, rowsAt, selectRows } from "@weylgp/gp/internal";
import type { Task } from "../learning/task.js";
import { type Fit, type Outcome, usedObservations, valuesOf } from "../predictive/fit.js";
import { Mixture } from "../predictive/mixture.js";
import { hasSparseFactor } from "../sparse/component.js";
import type { Columns, Outlier } from "../types.js";
import { exactCopies, findTwins, shareTheirNoise } from "./repeats.js";
import { fillValues, misfits, spikes } from "./suspects.js";

/** A suspect is an outlier if a fit without it misses it by this many standard deviations, noise included. */
const OUTLIER_DEVIATIONS = 12;
/** Then so is another reading in its row that is missed by this many, as one bad vector spoils all its components. */
const COMPANION_DEVIATIONS = 3;
/** Leaving out each reading costs a dense inverse. Among more than this, a moderate error does little harm. */
const MOST_CROSS_VALIDATED = 2500;

export interface Screening {
  readonly repeats: boolean;
  readonly outliers: boolean;
  /** The task for these observations. */
  taskFor(observations: Columns): Task;
  solve(task: Task): Outcome;
}

type Suspect = Omit<Outlier, "expected"> & { readonly isFill: boolean };

const keyOf = ({ row, quantity }: Pick<Outlier, "row" | "quantity">) => `${row} ${quantity}`;

/** All readings at the points of these rows of the evidence. Fill values come alone. */
function suspectsAt({ evidence, specification }: Task, rows: readonly number[], isFill = false): Suspect[] {
  const { sites, origins, values } = evidence;
  const all = isFill ? rows : [...rowsAt(sites, new Set(rows.map((row) => ownerOf(sites, row))))];
  return all.map((row) => ({
    row: origins[ownerOf(sites, row)],
    quantity: specification.named[sites.quantities[row]].name,
    value: values[row],
    isFill,
  }));
}

function withMixture<T>(fit: Fit, work: (mixture: Mixture) => T): T {
  const mixture = new Mixture(fit);
  try {
    return work(mixture);
  } finally {
    mixture.release();
  }
}

/** Those of the suspects that a fit without them cannot explain. `whole` is a task that has them. */
function convict(whole: Task, fit: Fit, suspects: readonly Suspect[]): Outlier[] {
  const { sites, origins, observed } = whole.evidence;
  const byKey = new Map(suspects.map((suspect) => [keyOf(suspect), suspect]));
  const wanted = new Set(suspects.map(({ row }) => row));
  const points = [...origins.keys()].filter((point) => wanted.has(origins[point]));
  const suspectAt = (row: number) =>
    byKey.get(
      keyOf({
        row: origins[ownerOf(sites, row)],
        quantity: whole.specification.named[sites.quantities[row]].name,
      }),
    );
  const rows = rowsAt(sites, points).filter((row) => row < observed && suspectAt(row));
  const { mean, variance } = withMixture(fit, (mixture) =>
    mixture.moments(selectRows(sites, rows), true, whole.control),
  );
  const judged = Array.from(rows).flatMap((row, k) => {
    const suspect = suspectAt(row);
    return suspect
      ? { ...suspect, expected: mean[k], score: Math.abs(suspect.value - mean[k]) / Math.sqrt(variance[k]) }
      : [];
  });
  const spoiled = new Set(
    judged.filter(({ score, isFill }) => !isFill && score > OUTLIER_DEVIATIONS).map(({ row }) => row),
  );
  return judged
    .filter(({ row, score, isFill }) => isFill || (spoiled.has(row) && score > COMPANION_DEVIATIONS))
    .map(({ row, quantity, value, expected }) => ({ row, quantity, value, expected }));
}

export function screenedOutcome(whole: Task, screening: Screening): Outcome {
  const { specification, region, observations } = whole;
  const rowsOfPoints = ({ evidence }: Task, points: readonly number[]) =>
    points.map((point) => evidence.origins[point]);
  let repeats = screening.repeats ? rowsOfPoints(whole, exactCopies(whole.evidence)) : [];
  const without = (left: readonly Suspect[] | readonly Outlier[], rows = repeats) =>
    left.length + rows.length === 0
      ? whole
      : {
          ...screening.taskFor(usedObservations({ specification, observations, repeats: rows }, left)),
          setAside: left.length,
        };
  const fitOf = (task: Task, outcome: Outcome): Fit => ({
    specification,
    region,
    observations: task.observations,
    ...outcome,
  });

  let suspects: Suspect[] = [];
  let task = without(suspects);
  const suspect = (rows: readonly number[], isFill = false) => {
    if (rows.length === 0) return;
    suspects = [...suspects, ...suspectsAt(task, rows, isFill)];
    task = without(suspects);
  };
  if (screening.outliers) {
    suspect(fillValues(task.evidence), true);
    suspect(spikes(task.evidence));
  }

  let nearby: Task["nearby"];
  const twins = screening.repeats ? findTwins(task.evidence) : [];
  if (twins.length > 0) {
    const rows = [
      ...repeats,
      ...rowsOfPoints(
        task,
        twins.map(([copy]) => copy),
      ),
    ];
    const thinned = without(suspects, rows);
    nearby = screening.solve({ ...thinned, quick: true }).members;
    const noise = valuesOf(nearby[0].estimates);
    if (
      shareTheirNoise(
        task.evidence,
        twins,
        (quantity) => noise[`noise.${specification.named[quantity].name}`] ?? 0,
      )
    )
      [repeats, task] = [rows.sort((a, b) => a - b), thinned];
  }

  let outcome = screening.solve({ ...task, nearby });
  const first = { keys: suspects.map(keyOf).sort().join(), outcome };
  const isCheap = task.evidence.observed <= MOST_CROSS_VALIDATED || outcome.members.every(hasSparseFactor);
  if (screening.outliers && isCheap) {
    const predicted = withMixture(fitOf(task, outcome), (mixture) => mixture.leaveOneOut(task.control));
    const found = suspectsAt(task, misfits(task.evidence, predicted));
    if (found.length > 0) {
      // Most such suspects are true extremes, which one quick member can tell at a fraction of the cost.
      const rest = { ...without([...suspects, ...found]), nearby: outcome.members };
      const doubted = new Set(
        convict(whole, fitOf(rest, screening.solve({ ...rest, quick: true })), found).map(keyOf),
      );
      if (doubted.size > 0) {
        suspects = [...suspects, ...found.filter((own) => doubted.has(keyOf(own)))];
        task = without(suspects);
        outcome = screening.solve({ ...task, nearby: outcome.members });
      }
    }
  }
  const outliers = suspects.length > 0 ? convict(whole, fitOf(task, outcome), suspects) : [];
  if (outliers.length < suspects.length) {
    const isAsAtFirst = outliers.map(keyOf).sort().join() === first.keys;
    outcome = isAsAtFirst
      ? first.outcome
      : screening.solve({ ...without(outliers), nearby: outcome.members });
  }
  return { ...outcome, ...(outliers.length > 0 && { outliers }), ...(repeats.length > 0 && { repeats }) };
}
