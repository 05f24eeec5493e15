// A box for a problem that gives none. It frames plots, grids and collocation points, and changes no law.
import { type Polynomial, substituteAffine } from "@weylgp/algebra";
import type { Box } from "@weylgp/gp";
import { compileFunction } from "@weylgp/kernel";
import { rational, toNumber } from "@weylgp/rational";
import { distinctBy } from "../lists.js";
import { own } from "../readings/table.js";
import type { Specification } from "../specification/specification.js";
import type { Columns } from "../types.js";
import { shapeEnds } from "./solids.js";

/** Room around an obstacle, in its radii. */
const SURROUNDINGS = 3;
const SCAN_STEPS = 512;

const degreeOf = (exponents: readonly number[]) => exponents.reduce((sum, exponent) => sum + exponent);
const involves = (wall: Polynomial, axis: number) => wall.terms.some(({ exponents }) => exponents[axis] > 0);
const unit = (values: readonly unknown[]) => values.map(() => rational(1n));

/** The shift of one input that best cancels the wall's terms of second highest degree, as in completing a square. */
function middleOf(wall: Polynomial, axis: number): number | undefined {
  const coefficients = new Map(
    wall.terms.map(({ exponents, coefficient }) => [exponents.join(), coefficient]),
  );
  let [product, norm] = [rational(0n), rational(0n)];
  for (const { exponents, coefficient } of wall.terms) {
    if (degreeOf(exponents) < wall.degree || exponents[axis] === 0) continue;
    const slope = coefficient.mul(BigInt(exponents[axis]));
    product = product.add(
      slope.mul(coefficients.get(exponents.with(axis, exponents[axis] - 1).join()) ?? 0n),
    );
    norm = norm.add(slope.mul(slope));
  }
  return norm.n === 0n ? undefined : toNumber(product.div(norm).neg());
}

/** Where the wall crosses the line through `centre` along one input. */
function crossings(wall: Polynomial, centre: readonly number[], axis: number): number[] {
  const coefficients = new Array<number>(wall.degree + 1).fill(0);
  const shift = centre.map((value) => rational(value));
  for (const { exponents, coefficient } of substituteAffine(wall, shift, unit(centre)).terms) {
    if (degreeOf(exponents) === exponents[axis]) coefficients[exponents[axis]] = toNumber(coefficient);
  }
  const degree = coefficients.findLastIndex((value) => value !== 0);
  if (degree <= 0) return [];
  // Fujiwara's bound on the roots.
  const ratios = coefficients
    .slice(0, degree)
    .map((c, k) => Math.abs(c / coefficients[degree]) ** (1 / (degree - k)));
  const bound = 2 * Math.max(...ratios);
  if (bound === 0) return [centre[axis]];
  const sign = (t: number) => Math.sign(coefficients.reduceRight((sum, value) => sum * t + value));
  const roots: number[] = [];
  for (let step = -SCAN_STEPS; step < SCAN_STEPS; step++) {
    let [low, high] = [(bound * step) / SCAN_STEPS, (bound * (step + 1)) / SCAN_STEPS];
    if (sign(low) === sign(high) || sign(high) === 0) continue;
    for (let halving = 0; halving < 64; halving++) {
      const middle = (low + high) / 2;
      if (sign(middle) === sign(low)) low = middle;
      else high = middle;
    }
    // Rounded so that a wall at 0.1 gives 0.1.
    const decimals = Math.min(100, Math.max(0, 12 - Math.ceil(Math.log10(bound + Math.abs(centre[axis])))));
    roots.push(Number((centre[axis] + low).toFixed(decimals)) + 0);
  }
  return roots;
}

function rangeOf(values: Iterable<number>): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low < high ? [low, high] : low === high ? [low] : [];
}

/** For each input, the range of the flat walls across it and that of the curved ones. */
function wallRanges({ parts, law }: Specification, fallback: readonly number[]) {
  const region = parts.flatMap((part) => part.law.region);
  const listed = parts.flatMap((part) => part.law.constraints.flatMap(({ wall }) => wall));
  const others = parts.flatMap(({ law: own }) =>
    own.constraints.some(({ wall }) => wall.length > 0)
      ? []
      : (own.walls ?? []).flatMap((wall) => (wall.kind === "equation" && wall.polynomial) || []),
  );
  const walls = distinctBy([...listed, ...others, ...region], String);
  const curved = walls.filter((wall) => law.inputs.filter((_, axis) => involves(wall, axis)).length > 1);
  const middles = (wall: Polynomial) => fallback.map((value, axis) => middleOf(wall, axis) ?? value);
  // A slanted plane has no middle, and says nothing about a range.
  const round = curved.filter(({ degree }) => degree > 1);
  const flat = walls.filter((wall) => !curved.includes(wall));
  const along = (some: readonly Polynomial[], axis: number) =>
    rangeOf(some.flatMap((wall) => (involves(wall, axis) ? crossings(wall, middles(wall), axis) : [])));
  const ranges = law.inputs.map((_, axis) => ({ flat: along(flat, axis), round: along(round, axis) }));
  const isHollow = (wall: Polynomial) => region.some((side) => compileFunction(side)(middles(wall)) < 0);
  const obstacle = round.some(isHollow) || ranges.some(({ flat, round }) => flat.length * round.length === 4);
  return { ranges, obstacle };
}

/** The problem's range for each input, else one that holds the points and the walls that bound them. */
export function chooseDomain(specification: Specification, points: Columns): Box {
  const { parts, law } = specification;
  const given = law.inputs.map((name) =>
    rangeOf(parts.flatMap(({ problem }) => own(problem.domain ?? {}, name) ?? [])),
  );
  if (given.every(({ length }) => length === 2)) {
    return { lower: given.map(([low]) => low), upper: given.map(([, high]) => high) };
  }
  const seen = law.inputs.map((name) => rangeOf(points[name]));
  const { ranges, obstacle } = wallRanges(
    specification,
    seen.map((range, axis) => given[axis][0] ?? range[0] ?? 0),
  );
  const known = ranges.map(({ flat, round }, axis) => {
    if (given[axis].length > 0) return given[axis];
    const isOpen = obstacle && flat.length < 2 && round.length === 2 && seen[axis].length < 2;
    const margin = isOpen ? ((SURROUNDINGS - 1) * (round[1] - round[0])) / 2 : 0;
    const around = round.flatMap((end) => [end - margin, end + margin]);
    const transitions = parts.flatMap(({ windows }) =>
      windows.filter(({ input }) => input === law.inputs[axis]),
    );
    const ends = parts.flatMap((part) => shapeEnds(part.law, axis, seen[axis]));
    return rangeOf([...seen[axis], ...ends, ...flat, ...around, ...transitions.map(({ at }) => at)]);
  });
  const widths = known.flatMap((range) => (range.length === 2 ? [range[1] - range[0]] : []));
  const width = widths.length > 0 ? Math.max(...widths) : 2;
  const sides = known.map((range, axis) => {
    if (range.length === 2) return range;
    const [middle = 0] = range;
    // A lone wall, such as t = 0, is where the domain starts.
    const start = ranges[axis].flat.length === 1 ? middle : middle - width / 2;
    return [start, start + Math.max(width, Math.abs(start) * 1e-9)];
  });
  return { lower: sides.map(([low]) => low), upper: sides.map(([, high]) => high) };
}
