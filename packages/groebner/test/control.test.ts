import { polynomialRing, weylAlgebra } from "@weylgp/algebra";
import { afterEach, describe, expect, test, vi } from "vitest";
import {
  BudgetExceededError,
  groebnerBasis,
  InputError,
  isGroebnerBasis,
  leftNullspace,
  lift,
  pruneGenerators,
  rightNullspace,
  sameModule,
} from "../src/index.js";
import { cyclic, insulatedHole } from "./systems.js";

const system = cyclic(6);
const basis = groebnerBasis(system);
const high = system.ring.matrix([["(x0 + x1 + x5 + 1)^14"]]);
const hole = insulatedHole("0.4123456789");

function thrown(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
}

/** Each reading of the clock takes 60 ms. */
function fakeClock() {
  let readings = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 60 * readings++);
}

afterEach(() => vi.restoreAllMocks());

describe.each(
  Object.entries({
    "groebnerBasis by signatures": (options) => groebnerBasis(system, options),
    "groebnerBasis by sugar": (options) => groebnerBasis(system, { ...options, order: "lex" }),
    sameModule: (options) => sameModule(system, system, options),
    lift: (options) => lift(system, high, options),
    leftNullspace: (options) => leftNullspace(system, options),
    rightNullspace: (options) => rightNullspace(hole.matrix, { ...options, modulo: hole.modulo }),
    pruneGenerators: (options) => pruneGenerators(system, options),
    isGroebnerBasis: (options) => isGroebnerBasis(basis.matrix, options),
    normalForm: (options) => basis.normalForm(high, options),
    contains: (options) => basis.contains(high, options),
  }),
)("%s", (_, run) => {
  test("stops when its time is up", () => {
    fakeClock();
    const error = thrown(() => run({ budget: { seconds: 0.2 } }));
    expect(error).toBeInstanceOf(BudgetExceededError);
    expect(error).toMatchObject({ code: "budget-exceeded", resource: "time" });
    expect(error.message).toContain("0.2 s. Raise budget.seconds");
  });

  test("stops when it outgrows its size", () => {
    expect(thrown(() => run({ budget: { terms: 20 } }))).toMatchObject({
      code: "budget-exceeded",
      resource: "size",
    });
  });

  test("does not start once aborted", () => {
    expect(thrown(() => run({ signal: AbortSignal.abort("enough") }))).toBe("enough");
  });

  test("reports progress, and can be aborted from there", () => {
    fakeClock();
    const controller = new AbortController();
    const seconds = [];
    const onProgress = (progress) => seconds.push(progress.seconds) === 2 && controller.abort("enough");
    expect(thrown(() => run({ signal: controller.signal, onProgress }))).toBe("enough");
    expect(seconds).toEqual([0.06, 0.18]);
  });
});

test("progress counts elements, pairs and degrees", () => {
  fakeClock();
  const reports = [];
  groebnerBasis(system, { onProgress: (progress) => reports.push(progress) });
  expect(reports[0]).toMatchObject({ basis: 0, pairs: 0, degree: 0 });
  expect(reports.at(-1).basis).toBeGreaterThanOrEqual(45);
  expect(reports.some(({ pairs, degree }) => pairs > 0 && degree > 6)).toBe(true);
});

test("a basis still works after a call ran out of budget", () => {
  const fresh = groebnerBasis(system);
  fakeClock();
  expect(() => fresh.normalForm(high, { budget: { seconds: 0.2 } })).toThrow(BudgetExceededError);
  expect(fresh.contains(system)).toBe(true);
  expect(fresh.normalForm(high).equals(basis.normalForm(high))).toBe(true);
});

test("a single product cannot outgrow the size budget", () => {
  const ring = weylAlgebra(["x", "y", "z"]);
  const [{ coefficient }] = ring.one.terms;
  const power = (exponents) => [ring.fromTerms([{ coefficient, exponents }])];
  const generators = ring.matrix([power([0, 0, 0, 3000, 3000, 3000]), power([3000, 3000, 3000, 0, 0, 0])]);
  expect(thrown(() => groebnerBasis(generators, { budget: { terms: 1e6 } }))).toMatchObject({
    resource: "size",
  });
});

test("pruning ends where only ever longer combinations could tell", () => {
  const { matrix, modulo } = insulatedHole("0.41");
  const kernel = rightNullspace(matrix, { modulo });
  const pruned = pruneGenerators(kernel, { side: "right" });
  expect(pruned.columns).toBeLessThan(kernel.columns / 2);
  expect(sameModule(pruned, kernel, { side: "right" })).toBe(true);
});

describe("bad input", () => {
  const ring = weylAlgebra(["x"]);
  const row = ring.matrix([["x", "Dx"]]);

  test.each([
    ["shape-mismatch", /2 columns, but got one with 1/, () => lift(row, row.transpose())],
    ["shape-mismatch", /1 rows, but got one with 2/, () => rightNullspace(row, { modulo: row.transpose() })],
    ["ring-mismatch", /Q\[x\]<Dx>.*Q\[x\]/, () => sameModule(row, polynomialRing(["x"]).matrix([[1, 1]]))],
    ["unknown-side", /"top"/, () => groebnerBasis(row, { side: "top" })],
    ["unknown-order", /"first"/, () => groebnerBasis(row, { order: { position: "first" } })],
    ["unknown-order", /"deglex"/, () => groebnerBasis(row, { order: "deglex" })],
    ["unknown-order", /"y"/, () => isGroebnerBasis(row, { order: { eliminate: ["y"] } })],
    ["invalid-budget", /budget.seconds/, () => groebnerBasis(row, { budget: { seconds: Number.NaN } })],
  ])("%s: %s", (code, message, run) => {
    const error = thrown(run);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});
