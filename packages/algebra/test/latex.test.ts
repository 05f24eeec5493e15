import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";
import { latexName, shiftAlgebra, weylAlgebra } from "../src/index.js";
import { elements, forAll, RINGS } from "./support.js";

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };

/** The characters that KaTeX shows. It throws on bad LaTeX, and so does any command that needs trust. */
function shown(latex) {
  const trust = ({ command }) => expect.unreachable(`${command} was run`);
  return katex
    .renderToString(latex, { output: "mathml", strict: "ignore", trust })
    .replace(/<annotation.*<\/annotation>/s, "")
    .replace(/<[^>]*>/g, "")
    .replace(/&(\w+|#x27);/g, (_, name) => ENTITIES[name]);
}

test.each([
  ["x", "x"],
  ["rho", "\\rho"],
  ["Ω", "\\Omega"],
  ["h12", "h_{12}"],
  ["sigma_xy", "\\sigma_{\\mathit{xy}}"],
  ["u_θ", "u_{\\theta}"],
  ["speed", "\\mathit{speed}"],
  ["input", "\\mathit{input}"],
  ["a_b_c", "\\textit{a\\_b\\_c}"],
  ["x\u0304", "\\textit{x\u0304}"],
  ["v\u0305", "\\textit{v[U+0305]}"],
  ["Höhe", "\\textit{Höhe}"],
])("the name %s is %s", (name, expected) => expect(latexName(name)).toBe(expected));

test.each([
  "\\input{secret}",
  "\\href{a}{b}",
  "}\\end{bmatrix}",
  "$x$",
  "100%",
  "a&b#1",
  "^^5cinput",
  "~_",
  "x_",
  "\\",
  "<b>x</b>",
  "__proto__",
])("the name %s stays text", (name) => expect(shown(`${latexName(name)}+1`)).toBe(`${name}+1`));

test("any run of LaTeX's special characters stays text", () => {
  const name = fc.string({ unit: fc.constantFrom(..."\\{}$&#%_^~[]@", "def"), minLength: 1 });
  forAll([name], (text) => expect(shown(latexName(`${text}!`))).toBe(`${text}!`), 300);
});

test("line breaks and control characters in a name become spaces", () => {
  expect(latexName("a\n\nb\u0000c\u2028d")).toBe("\\textit{a b c d}");
});

test("every name can be typeset", () => {
  const name = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "grapheme" }), fc.string());
  const law = (text) => expect(shown(`${latexName(text)}^{2}`)).toMatch(/2$/);
  forAll([fc.oneof(name, fc.constantFrom("x\u0304", "v\u0305", "\u0301", "q\u0323"))], law, 1000);
});

test("operators and matrices", () => {
  const [W, S] = [weylAlgebra(["x1", "phi"]), shiftAlgebra(["n"])];
  expect(W.latex(W.parse("-3/2*x1^10*Dphi^2 + phi*Dx1 - 1"))).toBe(
    "-\\frac{3}{2} x_{1}^{10} \\partial_{\\phi}^{2} + \\phi \\partial_{x_{1}} - 1",
  );
  expect(
    S.matrix([
      ["n*Sn^2", 0],
      [1, "-n"],
    ]).latex(),
  ).toBe("\\begin{bmatrix} n S_{n}^{2} & 0 \\\\ 1 & -n \\end{bmatrix}");
});

test.each(RINGS)("elements of %s are typeset with one sign between terms", (_, R) => {
  forAll([elements(R)], (p) => {
    const signs = shown(R.matrix([[p]]).latex()).replace(/[^+−]/g, "");
    expect(signs.replaceAll("−", "-")).toBe(String(p).replace(/[^+-]/g, ""));
  });
});
