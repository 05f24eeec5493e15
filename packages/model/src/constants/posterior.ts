// From a likelihood on the unit cube to each constant's interval, and to a few weighted points that stand for the whole
// posterior in predictions.
import { type LogLikelihood, maximize, type Peak, type Probe } from "./maximize.js";
import { NEGLIGIBLE_DROP, quantilesOf, traceProfile } from "./profile.js";
import type { ScanPoint } from "./scan.js";

/** The likelihood, with the hyperparameters at their best for each point. */
export interface Likelihoods {
  /** Quick, and without a start from another point. */
  readonly anywhere: LogLikelihood;
  /** Smooth around this point, as it keeps the prior chosen there. If `thorough`, it has all readings too. */
  near(point: readonly number[], thorough: boolean): LogLikelihood;
}

export interface Marginal {
  readonly lower: number;
  readonly upper: number;
  /** The ends of the range at which the likelihood is within the 95% level of its peak. */
  readonly openEnds: readonly ("lower" | "upper")[];
  /** The place of a separate peak that is within that level too. */
  readonly rival?: number;
}

export interface ConstantsPosterior {
  readonly best: readonly number[];
  readonly marginals: readonly Marginal[];
  /** The first is the best point. Each has the likelihood that it was found with. */
  readonly nodes: readonly { readonly point: readonly number[]; readonly weight: number }[];
}

/** Half the 95% point of χ² with one degree of freedom. */
const INTERVAL_DROP = 1.92;
/** How many of the scan's separate summits are climbed, since the highest sample need not lie on the highest peak. */
const CLIMBS = 3;
/** In cells. A summit is the highest point this far around. */
const NEIGHBOURHOOD = 2.2;
/** In nats. The scan is fine enough that no peak stands this far above its best point. */
const HOPELESS_DROP = 15;
/** In nats: enough to rank the peaks, and then to place one within a tenth of its standard deviation. */
const ROUGH_TOLERANCE = 0.3;
const FINE_TOLERANCE = 0.003;
/** The three-point Gauss–Hermite rule has its outer nodes at this level of the normal distribution, Φ(−√3). */
const OUTER_LEVEL = 0.0416;

function findPeaks({ anywhere, near }: Likelihoods, points: readonly ScanPoint[]): Peak[] {
  const scan = points
    .map((cell) => ({ ...cell, value: anywhere(cell.point) }))
    .sort((a, b) => b.value - a.value);
  const areNeighbours = (a: ScanPoint, b: ScanPoint) =>
    a.point.every(
      (x, axis) => Math.abs(x - b.point[axis]) <= NEIGHBOURHOOD * Math.max(a.widths[axis], b.widths[axis]),
    );
  const summits = scan.filter(
    (cell, rank) =>
      cell.value >= scan[0].value - HOPELESS_DROP &&
      !scan.slice(0, rank).some((higher) => areNeighbours(higher, cell)),
  );
  return summits
    .slice(0, CLIMBS)
    .map(({ point, widths }) => {
      const f = near(point, false);
      const axes = widths.map((width, axis) => widths.map((_, k) => (k === axis ? width / 2 : 0)));
      return maximize(f, { point, value: f(point) }, axes, ROUGH_TOLERANCE);
    })
    .sort((a, b) => b.value - a.value);
}

function marginalOf(path: readonly Probe[], axis: number, peaks: readonly Probe[]): Marginal {
  const quantile = quantilesOf(path, axis);
  const level = Math.max(...path.map(({ value }) => value)) - INTERVAL_DROP;
  const isOpen = (end: number) => path.some(({ point, value }) => point[axis] === end && value > level);
  const openEnds = (["lower", "upper"] as const).filter((_, end) => isOpen(end));
  const centre = peaks[0].point[axis];
  const isSeparate = ({ point, value }: Probe) =>
    value > level &&
    path.some((on) => (on.point[axis] - centre) * (on.point[axis] - point[axis]) < 0 && on.value < level - 1);
  // The data do not exclude an open end, so the interval does not.
  return {
    lower: openEnds.includes("lower") ? 0 : Math.min(centre, quantile(0.025)[axis]),
    upper: openEnds.includes("upper") ? 1 : Math.max(centre, quantile(0.975)[axis]),
    openEnds,
    rival: peaks.slice(1).find(isSeparate)?.point[axis],
  };
}

export function explorePosterior(likelihoods: Likelihoods, points: readonly ScanPoint[]): ConstantsPosterior {
  const dimension = points[0].point.length;
  const found = findPeaks(likelihoods, points);
  const f = likelihoods.near(found[0].point, true);
  const refine = ({ point, directions }: Peak) =>
    maximize(f, { point, value: f(point) }, directions, FINE_TOLERANCE);
  const peaks = found
    .filter(({ value }) => value >= found[0].value - NEGLIGIBLE_DROP)
    .map(refine)
    .sort((a, b) => b.value - a.value);
  const [best] = peaks;
  const axes = [...best.point.keys()];
  const paths = axes.map((axis) => {
    const others = axes.filter((other) => other !== axis);
    const path: Probe[] = [];
    for (const peak of peaks) {
      const side = (sign: number) => path.some(({ point }) => sign * (point[axis] - peak.point[axis]) >= 0);
      if (side(1) && side(-1)) path.push(peak);
      else if (peak.value > best.value - NEGLIGIBLE_DROP) path.push(...traceProfile(f, peak, axis, others));
    }
    return path;
  });

  // Axis k moves with the later axes following and the earlier ones fixed: for a normal posterior, along column k of
  // its Cholesky factor. Outer nodes that weigh 1/6 each on every such line then give the right covariance.
  // From three lines on the weights must shrink, so the nodes move out to make up for it.
  const shares = Math.max(3, dimension + 1);
  const outer = axes.flatMap((axis) => {
    const quantile = quantilesOf(
      axis === 0 ? paths[0] : traceProfile(f, best, axis, axes.slice(axis + 1)),
      axis,
    );
    const stretch = Math.sqrt(shares / 3);
    return [OUTER_LEVEL, 1 - OUTER_LEVEL].map((level) => ({
      point: quantile(level).map((x, k) =>
        Math.min(1, Math.max(0, best.point[k] + stretch * (x - best.point[k]))),
      ),
      weight: 1 / (2 * shares),
    }));
  });
  return {
    best: best.point,
    marginals: axes.map((axis) => marginalOf(paths[axis], axis, peaks)),
    nodes: [{ point: best.point, weight: 1 - dimension / shares }, ...outer],
  };
}
