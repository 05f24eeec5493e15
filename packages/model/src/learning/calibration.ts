// Error bars are checked where they matter, between the readings: each of some points is predicted without its
// neighbours. Leaving out one reading alone flatters a model wherever the readings come in lines or clusters.
import { type Fold, leaveOut, rowsAt } from "@weylgp/gp/internal";
import { type Member, valuesOf } from "../predictive/fit.js";
import { type Evidence, gatherEvidence } from "../readings/evidence.js";
import { evenlySpaced, Neighbours } from "../readings/neighbours.js";
import { pickRows } from "../readings/rows.js";
import type { Task } from "./task.js";
import { trialOf } from "./trial.js";

/** A block holds this share of the points, up to a size beyond which it is a gap rather than a neighbourhood. */
const BLOCK_SHARE = 1 / 15;
const LARGEST_BLOCK = 16;
/** These many scored points give the mean square to about a tenth. */
const MOST_CENTRES = 200;
/** A dense inverse of this size takes half a second. More readings are represented by compact parts that add up to it. */
const MOST_ROWS = 1600;
const PARTS = 4;

/** A reading minus its prediction from outside its block, with the variance of that, noise included. */
export interface BlockError {
  /** The same for this reading under every member. */
  readonly key: string;
  readonly quantity: number;
  readonly error: number;
  readonly variance: number;
}

/** The number of neighbours that are left out with a point, among so many points. */
export function blockSize(points: number): number {
  return Math.min(LARGEST_BLOCK, Math.max(2, Math.round(BLOCK_SHARE * points)));
}

function foldsOf({ sites, origins }: Evidence, centres: number, size: number): Fold[] {
  const neighbours = new Neighbours(sites, origins.length);
  return evenlySpaced(origins.length, centres).map((centre) => ({
    scored: rowsAt(sites, [centre]),
    others: rowsAt(sites, neighbours.nearest(centre, size)),
  }));
}

/** The task itself, or if it has too many readings, a few compact parts of them. */
function affordableParts(task: Task): Task[] {
  const { sites, origins, observed } = task.evidence;
  if (observed <= MOST_ROWS) return [task];
  const neighbours = new Neighbours(sites, origins.length);
  const size = Math.floor((MOST_ROWS / PARTS / observed) * origins.length);
  return evenlySpaced(origins.length, PARTS).map((centre) => {
    const rows = [centre, ...neighbours.nearest(centre, size)].map((point) => origins[point]);
    const observations = pickRows(task.observations, rows);
    return { ...task, observations, evidence: gatherEvidence(task.specification, observations) };
  });
}

/** For a member that general inference can solve. */
export function blockErrors(task: Task, member: Member): BlockError[] {
  if (task.evidence.observed === 0) return [];
  const parts = affordableParts(task);
  const size = blockSize(task.evidence.origins.length);
  return parts.flatMap((part, number) => {
    const { process, evidence } = trialOf(part, member);
    const readings = { ...evidence, mean: process.mean(evidence.sites) };
    return leaveOut(
      process,
      process.lists(valuesOf(member.estimates)),
      readings,
      foldsOf(evidence, MOST_CENTRES / parts.length, size),
      task.control,
    ).map(({ row, error, variance }) => ({
      key: `${number} ${row}`,
      quantity: evidence.sites.quantities[row],
      error,
      variance,
    }));
  });
}

/** The member with its variances multiplied by the mean square of the standardized errors, if that is above 1. */
export function calibrate(task: Task, member: Member, errors = blockErrors(task, member)): Member {
  const squares = errors.reduce((sum, { error, variance }) => sum + (error * error) / variance, 0);
  return { ...member, inflation: Math.max(1, squares / errors.length || 1) };
}
