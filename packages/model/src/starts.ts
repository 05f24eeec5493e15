// A first value for every hyperparameter, and the range in which it may be learned.
import type { Sites, Unknown } from "@weylgp/gp";
import type { Slot } from "./parameters.js";
import { evaluateGroup, type Process } from "./process.js";
import {
  extents,
  featureVariances,
  meanByQuantity,
  priorVariances,
  removeColumns,
  strongestPeriod,
} from "./scales.js";
import type { Evidence } from "./sites.js";

export interface Start {
  readonly slot: Slot;
  readonly value: number;
  /** Set if the data can tell something about it. */
  readonly range?: Omit<Unknown, "targets">;
}

export interface Setting {
  readonly process: Process;
  readonly slots: readonly Slot[];
  /** The value of a slot that is given or kept. */
  readonly fixed: (slot: Slot) => number | undefined;
  readonly evidence: Evidence;
  /** The outputs at points spread over the domain, which stand in where there are no data. */
  readonly probes: Sites;
  readonly widths: readonly number[];
  /** The rows whose likelihood is to be maximized. */
  readonly scored: "all" | "readings";
}

/** A length scale starts at this fraction of the data's extent, and noise at this fraction of their spread. */
const FIRST_LENGTH = 0.3;
const FIRST_NOISE = 0.1;
/** The noise that is assumed where the data are too few to learn it. */
const ASSUMED_NOISE = 0.01;
/** Each further length scale of one input starts this much shorter, or equal terms of a sum would never part. */
const STAGGER = 4;
/** The range of each kind, as multiples of its start. A variance must follow a high power of the length scales. */
const RANGES = {
  lengthscale: [1e-3, 1e3],
  period: [0.1, 10],
  shape: [1e-2, 1e3],
  variance: [1e-20, 1e24],
  mode: [1e-10, 1e8],
  noise: [1e-6, 1e2],
  slack: [1e-7, 10],
} as const;

const square = (value: number) => value * value;

/** The factor that gives `unit` the size of `wanted`, on average over the quantities that have both. */
function matching(wanted: readonly number[], unit: readonly number[]): number | undefined {
  const ratios = wanted.flatMap((size, q) => (size > 0 && unit[q] > 0 ? [size / unit[q]] : []));
  return ratios.length > 0 ? ratios.reduce((sum, ratio) => sum + ratio) / ratios.length : undefined;
}

/** The factor that gives `unit` the same total as `wanted`. */
function matchingTotal(wanted: readonly number[], unit: readonly number[]): number | undefined {
  const total = (sizes: readonly number[]) =>
    sizes.reduce((sum, size, q) => sum + (unit[q] > 0 ? size : 0), 0);
  return total(wanted) > 0 ? total(wanted) / total(unit) : undefined;
}

/** What is left of the data without the prior's mean and a constant background, and its mean square by quantity. */
function describeData({ process, slots, evidence: { sites, values } }: Setting) {
  const count = process.quantities.length;
  const mean = process.mean(sites);
  const residuals = values.map((value, row) => value - mean[row]);
  const misses = meanByQuantity(residuals.map(square), sites, count);
  const backgrounds = slots.filter(({ kind }) => kind === "background");
  const levels = removeColumns(
    residuals,
    backgrounds.map(({ index }) => evaluateGroup(process.features[index], sites)),
  );
  const magnitudes = meanByQuantity(values.map(square), sites, count);
  // What is left of an exact fit is rounding, which has no scale to offer.
  const spreads = meanByQuantity(residuals.map(square), sites, count).map((spread, q) =>
    spread > 1e-24 * magnitudes[q] ? spread : 0,
  );
  return { residuals, misses, magnitudes, spreads, level: (slot: Slot) => levels[backgrounds.indexOf(slot)] };
}

type Data = ReturnType<typeof describeData>;

function ranged(slot: Slot, value: number, kind: keyof typeof RANGES, role?: Unknown["role"]): Start {
  const [lower, upper] = RANGES[kind].map((factor) => factor * value);
  return { slot, value, range: { lower, upper, role } };
}

/** Length scales, periods and shapes. Variances are 1 for now. */
function shapeStarts({ slots, evidence: { sites }, widths, fixed }: Setting, data: Data): Start[] {
  const spans = extents(sites);
  return slots
    .filter(({ list }) => list === "kernel")
    .map((slot, index, all) => {
      const { kind, axis = 0 } = slot;
      const value = fixed(slot);
      if (value !== undefined) return { slot, value };
      if (kind !== "lengthscale" && kind !== "period") return ranged(slot, 1, "shape");
      const earlier = all.slice(0, index).filter((other) => other.kind === kind && other.axis === axis);
      const shorter = STAGGER ** -earlier.length;
      if (spans[axis] === 0)
        return { slot, value: widths[axis] * (kind === "period" ? 1 : FIRST_LENGTH) * shorter };
      if (kind === "lengthscale") return ranged(slot, spans[axis] * FIRST_LENGTH * shorter, kind, "length");
      return ranged(slot, strongestPeriod(sites, data.residuals, data.spreads, axis) * shorter, kind);
    });
}

/** Scales the free variances of each part so that the parts together are as large as the data. */
function kernelStarts(setting: Setting, data: Data): Start[] {
  const { process, evidence, probes, fixed } = setting;
  const count = process.quantities.length;
  const shapes = shapeStarts(setting, data);
  const isProportional = shapes.every(({ slot }) => slot.kind !== "variance" || fixed(slot) === undefined);
  return process.summands.flatMap(({ covariance }, part) => {
    const own = shapes.filter(({ slot }) => slot.part === part);
    const isFree = ({ slot, range }: Start) => slot.kind === "variance" && range !== undefined;
    if (!own.some(isFree)) return own;
    const theta = own.map(({ slot, value }) => (slot.kind === "variance" ? 1 : value));
    const unit = (sites: Sites) => priorVariances(covariance, theta, sites, count);
    const atData = unit(evidence.sites);
    const fromData = matching(data.spreads, atData) ?? matching(data.magnitudes, atData);
    const fromMean = () => {
      const everywhere = unit(probes);
      const sizes = meanByQuantity(process.mean(probes).map(square), probes, count);
      return matchingTotal(sizes, everywhere) ?? matchingTotal(sizes.fill(1), everywhere) ?? 1;
    };
    const value = (fromData ?? fromMean()) / process.summands.length;
    const role = isProportional ? "amplitude" : undefined;
    return own.map((start) => (isFree(start) ? ranged(start.slot, value, "variance", role) : start));
  });
}

/**
 * The noise of a quantity whose readings all have their own, or that was not read, is left out.
 * Nothing has a range if the data are too few to learn from.
 */
export function chooseStarts(setting: Setting): Start[] {
  const { process, slots, fixed, evidence, probes } = setting;
  const settled = slots.map((slot) => ({ slot, value: fixed(slot) }));
  if (settled.every((start): start is Start => start.value !== undefined)) return settled;

  const count = process.quantities.length;
  const data = describeData(setting);
  const kernel = kernelStarts(setting, data);
  const theta = kernel.map(({ value }) => value);
  const atData = priorVariances(process.covariance, theta, evidence.sites, count);
  const sizes = data.spreads.map((spread, q) => spread || atData[q] || data.magnitudes[q]);

  const noisy = new Set(evidence.sites.quantities.filter((_, row) => Number.isNaN(evidence.noise[row])));
  const noise = slots.flatMap((slot): Start[] => {
    if (slot.kind !== "noise") return [];
    const value = fixed(slot);
    if (value !== undefined) return [{ slot, value }];
    const size = Math.sqrt(sizes[slot.index] || Math.max(...sizes) || 1);
    return noisy.has(slot.index) ? [ranged(slot, FIRST_NOISE * size, "noise")] : [];
  });

  // An equation that the mean obeys can hold exactly at every point. Others may have no smooth solution, as where an
  // initial condition meets a wall, and forcing one through the points would make it oscillate between them.
  const equations = slots.filter(({ kind }) => kind === "slack");
  const isMissed = equations.some(({ index }) => data.misses[index] > 0);
  const slack = equations.flatMap((slot): Start[] => {
    const value = fixed(slot);
    if (value !== undefined) return [{ slot, value }];
    return isMissed && sizes[slot.index] > 0
      ? [ranged(slot, FIRST_NOISE * Math.sqrt(sizes[slot.index]), "slack")]
      : [];
  });

  const features = slots.flatMap((slot): Start[] => {
    if (slot.list !== "features") return [];
    const value = fixed(slot);
    if (value !== undefined) return [{ slot, value }];
    const unit = (sites: Sites) => featureVariances(process.features[slot.index], sites, count);
    const field = priorVariances(process.covariance, theta, probes, count);
    const seen = matchingTotal(sizes, unit(evidence.sites));
    const size =
      seen ?? matchingTotal(field, unit(probes)) ?? matchingTotal(field.fill(1), unit(probes)) ?? 1;
    // A background is not shrunk towards 0, as nothing says that the zero of a scale is special.
    if (slot.kind === "background") return [{ slot, value: size + square(data.level(slot)) }];
    return [seen === undefined ? { slot, value: size } : ranged(slot, size, "mode")];
  });

  const starts = [...kernel, ...features, ...noise, ...slack];
  // Zeros at collocation points tell a scale only if the mean misses them.
  const telling = setting.scored === "readings" ? evidence.observed : isMissed ? evidence.values.length : 0;
  const needed = Math.max(4, 2 * [...kernel, ...noise].filter(({ range }) => range).length);
  if (telling >= needed) return starts;
  return starts.map(({ slot, value, range }) => ({
    slot,
    value: range && slot.kind === "noise" ? (value * ASSUMED_NOISE) / FIRST_NOISE : value,
  }));
}
