// Maximizes a log likelihood on the unit cube without derivatives: a constant enters through exact algebra, which has none.
// Powell's conjugate directions (1964), with lines searched by parabolas.

export type LogLikelihood = (point: readonly number[]) => number;

export interface Probe {
  readonly point: readonly number[];
  readonly value: number;
}

export interface Peak extends Probe {
  /** The last directions searched, each about one standard deviation long. */
  readonly directions: readonly (readonly number[])[];
}

/** Enough to shrink a bracket by 10⁹, which is the precision that constants are written with. */
const MOST_LINE_STEPS = 40;
const MOST_SWEEPS = 12;
/** A parabola through points that lie more than this below the top says little about the top. */
const PARABOLIC_DROP = 4;
/** A search that is content with less may trust a wider parabola. */
const ROUGHNESS = 100;
const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

export const along = (point: readonly number[], direction: readonly number[], step: number) =>
  point.map((value, axis) => Math.min(1, Math.max(0, value + step * direction[axis])));

/** The least and the greatest step that stay in the cube. */
function stepLimits(point: readonly number[], direction: readonly number[]): [number, number] {
  const ends = point.flatMap((value, axis) =>
    direction[axis] === 0 ? [] : [[-value / direction[axis], (1 - value) / direction[axis]]],
  );
  return [
    Math.max(...ends.map(([a, b]) => Math.min(a, b))),
    Math.min(...ends.map(([a, b]) => Math.max(a, b))),
  ];
}

/** The best point on a line, and the line's standard deviation in steps. It stops when less than `tolerance` is to gain. */
function searchLine(f: LogLikelihood, start: Probe, direction: readonly number[], tolerance: number) {
  const [least, greatest] = stepLimits(start.point, direction);
  const seen = [{ ...start, step: 0 }];
  let [best, spread] = [seen[0], 1];
  for (let count = 0; count < MOST_LINE_STEPS; count++) {
    const index = seen.indexOf(best);
    const [left, right] = [seen[index - 1], seen[index + 1]];
    let step: number;
    if (!right && best.step < greatest) {
      step = Math.min(greatest, best.step + (left ? 2 * (best.step - left.step) : 1));
    } else if (!left && best.step > least) {
      step = Math.max(least, best.step - (right ? 2 * (right.step - best.step) : 1));
    } else if (!left || !right) {
      // On the cube's face: look between it and its neighbour until they are alike.
      const inner = left ?? right;
      if (!inner) break;
      spread = Math.abs(inner.step - best.step);
      if (best.value - inner.value < 1) break;
      step = best.step + GOLDEN_SECTION * (inner.step - best.step);
    } else {
      const [a, b] = [left.step - best.step, right.step - best.step];
      const [dropA, dropB] = [best.value - left.value, best.value - right.value];
      const curvature = (2 * (dropB / b - dropA / a)) / (b - a);
      const shift = a / 2 - dropA / a / curvature;
      const gain = (curvature * shift * shift) / 2;
      const isLocal = Math.max(dropA, dropB) < PARABOLIC_DROP + ROUGHNESS * tolerance;
      spread = Math.min(b - a, curvature ** -0.5) || b - a;
      if (isLocal && !(gain > tolerance)) break;
      const far = dropA > dropB ? a : b;
      // A step that is tiny next to the bracket would leave its far side standing.
      const isUseful = isLocal || Math.abs(shift) > 0.1 * Math.min(-a, b);
      const probe = Math.min(GOLDEN_SECTION * Math.abs(far), Math.max(1.5 * spread, 0.1 * Math.abs(far)));
      step = best.step + (isUseful && count % 3 < 2 ? shift : Math.sign(far) * probe);
    }
    const point = along(start.point, direction, step);
    const trial = { step, point, value: f(point) };
    seen.push(trial);
    seen.sort((p, q) => p.step - q.step);
    if (trial.value > best.value) best = trial;
  }
  return { best, direction: direction.map((component) => component * spread) };
}

/** Climbs from `start` within the span of the directions, whose lengths are the first steps. */
export function maximize(f: LogLikelihood, start: Probe, first: Peak["directions"], tolerance: number): Peak {
  const directions = [...first];
  let best = start;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const origin = best;
    const gains = directions.map((direction, k) => {
      const before = best.value;
      ({ best, direction: directions[k] } = searchLine(f, best, direction, tolerance));
      return best.value - before;
    });
    if (directions.length < 2 || !(best.value - origin.value > 4 * tolerance)) break;
    // Replacing the direction that gained most keeps the directions independent.
    const travelled = best.point.map((value, axis) => value - origin.point[axis]);
    const line = searchLine(f, best, travelled, tolerance);
    directions.splice(gains.indexOf(Math.max(...gains)), 1);
    directions.push(line.direction);
    best = line.best;
  }
  return { point: best.point, value: best.value, directions };
}
