import fc from "fast-check";
import { expect, test } from "vitest";
import { readLink, writeLink } from "../../src/state/link";

test("a link carries any text, in characters that mail and chat leave alone", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (problem) => {
    const fragment = writeLink({ example: "square", problem });
    expect(fragment).toMatch(/^#[\w=&.-]+$/);
    expect(readLink(fragment)).toEqual({ example: "square", problem });
  });
  fc.assert(property, { seed: 1, examples: [["\uFEFFinputs: [x]"]] });
});

test("a link that was cut short is not taken for a shorter problem", () => {
  const fragment = writeLink({ problem: "inputs: [x]\noutputs: [φ]\nequations: [Dx*φ = 0]\n" });
  for (let length = "#problem=".length; length < fragment.length; length++) {
    expect(readLink(fragment.slice(0, length))).toBeUndefined();
  }
});
