// Readings that may be gross errors. Suspicion is cheap and generous; a fit without them has the last word.
import type { Moments } from "@weylgp/gp";
import { ownerOf } from "@weylgp/gp/internal";
import type { Evidence } from "../readings/evidence.js";
import { evenlySpaced, median, Neighbours } from "../readings/neighbours.js";

/** A value that recurs this many times the bulk's range away from it is a code for "missing". */
const FILL_DISTANCE = 20;
/** Only readings this many ranges beyond the median are compared with their neighbours, and only so many of them. */
const EXTREME = 2.5;
const MOST_COMPARED = 300;
/** The normalized median test (Westerweel and Scarano, Exp. Fluids 39, 2005), with a bar far above their 2. */
const NEIGHBOURS = 8;
const MEDIAN_TEST = 10;
/** In robust standard deviations of the standardized errors, and as a share of the bulk's range. */
const SUSPECT_DEVIATIONS = 7;
const GROSS_SHARE = 0.25;
/** The median of |x| for a standard normal x. */
const MEDIAN_DEVIATION = 0.6745;
/** More errors than this share are no accidents: the model is wrong. */
const MOST_SUSPECTS = 0.1;
/** Quantiles of this many values stand for those of all. */
const SAMPLED = 4096;

interface Bulk {
  readonly middle: number;
  /** Between the first and the last decile. */
  readonly range: number;
}

function bulkOf(values: ArrayLike<number>): Bulk {
  const sorted = Float64Array.from(evenlySpaced(values.length, SAMPLED), (k) => values[k]).sort();
  const tail = Math.ceil(0.1 * (sorted.length - 1));
  return { middle: median(sorted), range: sorted[sorted.length - 1 - tail] - sorted[tail] };
}

function eachQuantity(
  { sites, values, observed }: Evidence,
  find: (rows: Int32Array, values: Float64Array) => number[],
): number[] {
  const { quantities } = sites;
  const counts: number[] = [];
  for (let row = 0; row < observed; row++) counts[quantities[row]] = (counts[quantities[row]] ?? 0) + 1;
  return counts.flatMap((count, quantity) => {
    if (count <= NEIGHBOURS) return [];
    const rows = new Int32Array(count);
    const own = new Float64Array(count);
    for (let row = 0, k = 0; k < count; row++) {
      if (quantities[row] !== quantity) continue;
      rows[k] = row;
      own[k++] = values[row];
    }
    return find(rows, own);
  });
}

/** The largest value, or for the sign −1 the least, if more than one reading has it. */
function repeatedEnd(values: Float64Array, sign: number): number | undefined {
  let end = values[0];
  for (let k = 1; k < values.length; k++) if (sign * values[k] > sign * end) end = values[k];
  return values.indexOf(end) < values.lastIndexOf(end) ? end : undefined;
}

/** The rows that hold a fill value such as −9999. It may be most of them. */
export function fillValues(evidence: Evidence): number[] {
  return eachQuantity(evidence, (rows, values) =>
    [-1, 1].flatMap((sign) => {
      const end = repeatedEnd(values, sign);
      if (end === undefined) return [];
      const others = values.filter((value) => value !== end);
      if (others.length <= NEIGHBOURS) return [];
      const { middle, range } = bulkOf(others);
      return range > 0 && Math.abs(end - middle) > FILL_DISTANCE * range
        ? [...rows.filter((_, k) => values[k] === end)]
        : [];
    }),
  );
}

/** The rows whose value is extreme, and unlike those around it. A true peak raises its neighbours too. */
export function spikes(evidence: Evidence): number[] {
  const { sites, origins, values: all } = evidence;
  let neighbours: Neighbours | undefined;
  return eachQuantity(evidence, (rows, values) => {
    const { middle, range } = bulkOf(values);
    const excess = (row: number) => Math.abs(all[row] - middle);
    const extreme = [...rows.filter((row) => excess(row) > EXTREME * range)].sort(
      (a, b) => excess(b) - excess(a),
    );
    const isSpike = (row: number) => {
      neighbours ??= new Neighbours(sites, origins.length);
      const around = neighbours.nearest(ownerOf(sites, row), NEIGHBOURS).flatMap((point) => {
        const place = sites.quantities
          .subarray(sites.offsets[point], sites.offsets[point + 1])
          .indexOf(sites.quantities[row]);
        return place < 0 ? [] : all[sites.offsets[point] + place];
      });
      const centre = median(around);
      const scatter = median(around.map((value) => Math.abs(value - centre)));
      return Math.abs(all[row] - centre) > Math.max(EXTREME * range, MEDIAN_TEST * scatter);
    };
    return range > 0 ? extreme.slice(0, MOST_COMPARED).filter(isSpike) : [];
  });
}

/** The rows that all others predict far worse than they do the rest. */
export function misfits(evidence: Evidence, { mean, variance }: Moments): number[] {
  return eachQuantity(evidence, (rows, values) => {
    const errors = values.map((value, k) => Math.abs(value - mean[rows[k]]));
    const scores = errors.map((error, k) => error / Math.sqrt(variance[rows[k]]));
    // An error of fewer than √n deviations cannot even double the noise variance. Among very many it still mars its place.
    const deviations = Math.min(3 * SUSPECT_DEVIATIONS, Math.max(SUSPECT_DEVIATIONS, Math.sqrt(rows.length)));
    const [bar, { range }] = [(deviations * bulkOf(scores).middle) / MEDIAN_DEVIATION, bulkOf(values)];
    const found = [...rows.filter((_, k) => scores[k] > Math.max(bar, 3) && errors[k] > GROSS_SHARE * range)];
    return found.length <= Math.max(1, MOST_SUSPECTS * rows.length) ? found : [];
  });
}
