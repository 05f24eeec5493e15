import { expect, test } from "vitest";
import { withObservation } from "../../src/editing/observation-text";
import { Session } from "../../src/engine/session";

const TEXT = "inputs: [t]\noutputs: [f]\nobservations: [{t: 2.05, f: 0.9}]\n";

function surveyOf(count) {
  const lines = Array.from({ length: count }, (_, i) => `${i / 5},${Math.sin(i / 5).toFixed(2)}\n`);
  const data = { id: `${count}`, name: "survey.csv", content: new Blob(["t,f\n", ...lines]), options: {} };
  return { text: TEXT, data, isConstrained: true, round: 0 };
}

async function sourceOfNoise(session, setup) {
  const { value } = await session.fit(setup);
  return value.report.hyperparameters.find(({ name }) => name === "noise.f").source;
}

test.each([
  [10, "learned"],
  [40, "kept"],
])(
  "beside %i rows, an edit leaves the hyperparameters %s, until they are asked for",
  async (count, source) => {
    const [session, setup] = [new Session(), surveyOf(count)];
    const edited = { ...setup, text: withObservation(TEXT, 0, { t: 1.05, f: 0.87 }) };
    expect(await sourceOfNoise(session, setup)).toBe("learned");
    expect(await sourceOfNoise(session, edited)).toBe(source);
    expect(await sourceOfNoise(session, { ...edited, round: 1 })).toBe("learned");
  },
);

test("a drag is drawn before the file's rows, and leaves the posterior as it was", async () => {
  const [session, setup] = [new Session(), surveyOf(10)];
  const before = await session.probe(setup, { t: 1.9 });
  const { value } = await session.draw(setup, {}, { row: 1, values: { t: 1.9, f: -1 } });
  const lefts = value.panels[0].marks.map(({ at }) => at[0]);
  expect([value.editableRows, lefts.length]).toEqual([2, 12]);
  expect(lefts[1]).toBeGreaterThan(Math.max(...lefts.slice(2)));
  expect(await session.probe(setup, { t: 1.9 })).toEqual(before);
});
