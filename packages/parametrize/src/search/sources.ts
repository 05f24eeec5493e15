/** The net flux out of a hole in space. Its field r/|r|³ has no potential around the hole, and is not rational. */
import { addRational, type Polynomial } from "@weylgp/algebra";
import { type Rational, rational, toNumber } from "@weylgp/rational";
import type { Stage } from "../budget.js";
import { breachByField } from "../certificate.js";
import { judge } from "../controllability.js";
import type { Constraint, Law, Mode } from "../law.js";
import {
  distinct,
  homogeneousPart,
  ONE,
  primitive,
  valueAt,
  variablesOf,
  whole,
  ZERO,
} from "../polynomials.js";
import type { System } from "../read/system.js";
import { applyRow } from "../smooth/calculus.js";
import { formulaOf, multiply, raise, type SmoothFormula } from "../smooth/formula.js";
import { layoutOf } from "../varieties/layout.js";
import { findPoles } from "../walls/poles.js";
import { inFrame } from "./conditions.js";
import { centreOf } from "./frame.js";

const ADDED = " A source in each hole adds the net flux out of it.";

interface Hole {
  readonly wall: Polynomial;
  readonly centre: readonly Rational[];
}

/** Bounded parts of space that the region leaves out, or that round walls enclose. */
function holesOf(system: System): Hole[] {
  const { ring, region, conditions } = system;
  const framed = conditions.length > 0 ? inFrame(system, []) : undefined;
  const walls = framed ? layoutOf(framed).holes.map(({ wall }) => framed.frame.inverse.enter(wall)) : [];
  const holes = [...region, ...walls].flatMap((wall) => {
    const axes = variablesOf([wall]);
    if (axes.length !== 3) return [];
    const [centre, top] = [centreOf(ring, [wall]), homogeneousPart(wall, wall.degree)];
    const isBounded =
      wall.degree % 2 === 0 &&
      axes.every((axis) =>
        valueAt(
          top,
          centre.map((_, k) => (k === axis ? ONE : ZERO)),
        ).gt(0),
      );
    return isBounded && valueAt(wall, centre).lt(0) ? [{ wall, centre }] : [];
  });
  return [...new Map(holes.map((hole) => [hole.centre.map((x) => x.toFraction()).join(), hole])).values()];
}

/** What the field leaves of a constraint is a rational function over √square, and is checked as one. */
function obeys(
  field: readonly SmoothFormula[],
  square: Polynomial,
  constraint: Constraint,
  stage: Stage,
): boolean {
  const { ring } = square;
  const parts = applyRow(constraint.row, field).terms.map(({ coefficient, factors }) => {
    const power = -toNumber(factors[0].power) - 0.5;
    return { ...coefficient, denominator: [...coefficient.denominator, { factor: square, power }] };
  });
  const left = addRational(whole(ring.zero), ...parts);
  return !breachByField([{ ...constraint, row: [whole(ring.one)] }], [left], "mode", stage);
}

/** With a source in each hole. If `isWanted` is false, or the walls allow none, the law says that it may lack them. */
export function withSources(law: Law, system: System, isWanted: boolean, stage: Stage): Law {
  const { ring } = law;
  const holes = law.controllable && system.equations.length > 0 ? holesOf(system) : [];
  if (holes.length === 0) return law;
  const { potential } = judge(system, stage);
  const equations = system.equations.map(({ row }) => row.map(({ numerator }) => numerator));
  const sources = holes.flatMap(({ wall, centre }) => {
    const axes = variablesOf([wall]);
    const offsets = axes.map((axis) =>
      ring.sub(ring.generator(ring.variables[axis]), ring.constant(centre[axis])),
    );
    const square = primitive(ring.sum(offsets.map((offset) => ring.pow(offset, 2))));
    const own = system.conditions.filter(({ pieces }) =>
      pieces.some(({ face }) => ring.equals(primitive(face[0]), primitive(wall))),
    );
    return findPoles(equations, potential, axes).map((pole) => {
      const numerators = pole.map((row) => ring.sum(row.map((weight, k) => ring.scale(offsets[k], weight))));
      const field = numerators.map((numerator) =>
        multiply(formulaOf(numerator), raise(formulaOf(square), rational(-3n, 2n))),
      );
      const isAllowed = (constraints: Law["constraints"]) =>
        constraints.every((constraint) => obeys(field, square, constraint, stage));
      return { square, field, holds: isAllowed(law.constraints), isShut: !isAllowed(own) };
    });
  });
  const added = isWanted ? sources.filter(({ holds }) => holds) : [];
  const first = Math.max(-1, ...law.modes.map(({ group }) => group)) + 1;
  const modes = added.map(
    ({ field }, k): Mode => ({
      field: field.map(() => whole(ring.zero)),
      smooth: field,
      group: first + k,
      weight: ONE,
      origin: "singular",
    }),
  );
  const isMissing = sources.some((source) => !source.isShut && !added.includes(source));
  const reason = isWanted
    ? 'A net flux out of a hole has no potential, and no source was found for it that suits the walls. Give one under "modes" if the field has such a flux.'
    : 'A net flux out of a hole has no potential, and is added as a mode only if the problem gives neither "modes" nor the kernel\'s variance.';
  const { completeness } = law;
  const isGiven = law.modes.some(({ origin }) => origin === "given");
  return {
    ...law,
    modes: [...law.modes, ...modes],
    singularities: distinct([...law.singularities, ...added.map(({ square }) => square)]),
    completeness:
      completeness.status !== "complete" || (modes.length === 0 && !isMissing)
        ? completeness
        : isMissing
          ? { status: isWanted || isGiven ? "unknown" : "incomplete", reason }
          : { ...completeness, reason: `${completeness.reason.replace(ADDED, "")}${ADDED}` },
  };
}
