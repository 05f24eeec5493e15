import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { withObservation } from "../../src/editing/observation-text";

const HEAD = "inputs:   [x]  # kept\noutputs: [f]\nparameters: {g: 0.10000000000000000001}\n";
const ADDED = { x: -0.5, f: 1e-9 };

describe.each([
  ["no list", HEAD],
  ["no list and no last line break", HEAD.trim()],
  ["no list, after a nested block", `${HEAD}boundaries:\n  - where: x = 0\n    holds: f = 0 # wall\n# end\n`],
  ["no list, after a folded text", `${HEAD}equations: >\n  Dx*f\n  = 0\n`],
  ["an empty value", `${HEAD}observations:\nnoise: 1\n`],
  ["an empty list", `${HEAD}observations: []\n`],
  ["one row", `${HEAD}observations:\n  - {x: 1, f: 2}\nnoise: 1\n`],
  ["rows with comments", `${HEAD}observations: # a\n  - {x: 1, f: 2} # b\n  # c\n  - {x: 3, f: 4}\n`],
  ["block rows", `${HEAD}observations:\n- x: 1\n  f: 2\n-\n  x: 3\n  f: 4\nnoise: 1`],
  ["an inline list", `${HEAD}observations: [{x: 1, f: 2}, {x: 3, f: null},]\n`],
  ["an indented file", "  inputs: [x]\n  outputs: [f]\n"],
  ["JSON", '{"inputs": ["x"], "observations": [{"x": 1, "f": 2}],\n "outputs": ["f"]}'],
  ["JSON with no list", '{"inputs": ["x"], "outputs": ["f"]}'],
])("a problem with %s", (_, text) => {
  const { observations, ...rest } = parse(text);
  const rows = observations ?? [];

  function expectRows(changed, expected) {
    expect(parse(changed)).toEqual({ ...rest, observations: expected });
    if (text.startsWith(HEAD.trim())) expect(changed.startsWith(HEAD.trim())).toBe(true);
  }

  test("takes a new observation, and each can then be changed or removed", () => {
    const longer = withObservation(text, rows.length, ADDED);
    const all = [...rows, ADDED];
    expectRows(longer, all);
    for (const row of all.keys()) {
      expectRows(withObservation(longer, row, { x: 7 }), all.with(row, { x: 7 }));
      expectRows(withObservation(longer, row), all.toSpliced(row, 1));
    }
  });

  test("can be emptied and filled again", () => {
    const emptied = rows.reduce((changed) => withObservation(changed, 0), text);
    expectRows(withObservation(withObservation(emptied, 0, ADDED), 1, ADDED), [ADDED, ADDED]);
  });
});

test("comments beside other rows stay", () => {
  const text = "observations:\n  - {x: 1} # first\n  # second\n  - {x: 2}\n  - {x: 3}\n";
  expect(withObservation(withObservation(text, 2), 0, { x: 5 })).toBe(
    "observations:\n  - { x: 5 } # first\n  # second\n  - {x: 2}\n",
  );
});
