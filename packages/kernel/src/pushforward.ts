import { toNumber } from "@weylgp/rational";
import { distinct } from "@weylgp/smooth/internal";
import { Assembler } from "./assembly/assemble.js";
import { noiseProfileAt } from "./assembly/noise.js";
import { planFor } from "./assembly/plan.js";
import { preparer } from "./assembly/prepare.js";
import { writeAtPoints, writeDiagonal } from "./assembly/same-point.js";
import { derivativesAt } from "./base/derivatives.js";
import { falloffs, reachOf } from "./base/reach.js";
import { fourierBasis } from "./basis/basis.js";
import type { FixedPushforward, Pushforward } from "./covariance.js";
import { type Definition, inputsOf } from "./definition.js";
import { expand } from "./expand.js";
import { preciseCovariance } from "./precise/covariance.js";

/** Makes what belongs to an order when it is first needed. */
function byOrder<T>(make: (order: number) => T): (order: number) => T {
  const made: T[] = [];
  return (order) => {
    made[order] ??= make(order);
    return made[order];
  };
}

function checked(
  { kernel: { parameters }, learnedCount = 0 }: Definition,
  theta: readonly number[],
): number[] {
  if (
    theta.length !== parameters.length + learnedCount ||
    !theta.every((value) => value > 0 && Number.isFinite(value))
  ) {
    const learned = learnedCount > 0 ? [`${learnedCount} learned values`] : [];
    const names = [...parameters.map(({ name }) => name), ...learned].join(", ");
    throw new RangeError(`Expected positive values for ${names}, but got [${theta.join(", ")}].`);
  }
  return [...theta];
}

/**
 * The covariance of quantities that are linear operators on independent latent processes.
 * @throws KernelError if the kernel is too rough for the operators.
 */
export function pushforward(definition: Definition): Pushforward {
  const { kernel, warp, noiseAmplitude, learnedCount = 0 } = definition;
  const first = kernel.parameters.length;
  const expansion = expand(definition);
  const meanOnly = definition.quantities.map((quantity) => quantity.meanOnly ?? false);
  const plan = byOrder((order) => planFor(expansion, order, meanOnly));
  const writer = byOrder((order) => new Assembler(kernel, plan(order), false));
  const reader = byOrder((order) => new Assembler(kernel, plan(order), true));
  const derivatives = byOrder((order) => derivativesAt(kernel.terms, plan(order).list));
  const origin = kernel.inputs.map(() => 0);
  const whole = expansion.rows.filter((_, q) => !meanOnly[q]);
  const jet = distinct([origin, ...whole.flat().map(({ orders }) => orders)]);
  const falloffOf = falloffs(jet);

  function fixed(theta: readonly number[]): FixedPushforward {
    const atZero = byOrder((order) => derivatives(order)(theta, origin));
    const learned = theta.slice(first).map(Math.log);
    return {
      diagonal: (sites, out) => writeDiagonal(plan(sites.order), atZero(sites.order), sites.at(learned), out),
      fillAtPoints: (sites, out) =>
        writeAtPoints(plan(sites.order), atZero(sites.order), sites.at(learned), out),
      fill: (rows, columns, out, lower) =>
        writer(Math.max(rows.order, columns.order)).run(
          theta,
          rows.at(learned),
          columns.at(learned),
          out,
          lower,
        ),
      contract(rows, columns, weights, lower, gradient) {
        const [left, right] = [rows.at(learned), columns.at(learned)];
        const byLeft = left.adjoints?.create();
        const byRight = left === right ? byLeft : right.adjoints?.create();
        const into = { gradient, sites: byLeft && byRight && ([byLeft, byRight] as const), isWarped: !!warp };
        reader(Math.max(rows.order, columns.order)).run(theta, left, right, weights, lower, into);
        if (byLeft) left.adjoints?.pullBack(byLeft, gradient.subarray(first));
        if (byRight && byRight !== byLeft) right.adjoints?.pullBack(byRight, gradient.subarray(first));
      },
      reach: (tolerance) =>
        warp ? inputsOf(definition).map(() => Infinity) : reachOf(kernel, falloffOf, theta, tolerance),
      ...(noiseAmplitude && { noiseProfile: noiseProfileAt(learned, first) }),
    };
  }

  const process = { kernel, rows: expansion.rows, weights: expansion.weights.map(toNumber), jet, falloffOf };
  return {
    definition,
    expansion,
    parameterCount: first + learnedCount,
    prepare: preparer(definition, expansion),
    at: (theta) => fixed(checked(definition, theta)),
    basis: (box, theta, tolerance, maxSize) =>
      warp || noiseAmplitude || learnedCount > 0
        ? undefined
        : fourierBasis(process, box, checked(definition, theta), tolerance, maxSize),
    precise: (theta, rows, columns, Real) =>
      preciseCovariance(definition, expansion, checked(definition, theta), [rows, columns], Real),
  };
}
