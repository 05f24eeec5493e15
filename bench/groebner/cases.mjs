// The tasks. The Gröbner work of a problem file is the right nullspace of all its equations and boundary
// conditions, modulo the walls on which the conditions hold. That of a system is the reduced basis of its ideal.
import { readdirSync, readFileSync } from "node:fs";
import { weylAlgebra } from "@weylgp/algebra";
import { parse } from "yaml";

const examples = new URL("../../examples/", import.meta.url);
const listOf = (value) => [value ?? []].flat();

/** `{ name, variables, matrix, modulo }`, with the entries of both matrices as text. */
function nullspaceTask(name, { inputs, outputs, parameters = {}, equations, boundaries }) {
  const ring = weylAlgebra(inputs);
  const read = (equation, values) => {
    const known = { ...parameters, ...values };
    const text = equation.replace(/[A-Za-z]\w*/g, (word) => (word in known ? `(${known[word]})` : word));
    const [left, right] = text.split("=").map((side) => ring.parse(side));
    return ring.sub(left, right);
  };
  const unit = (chosen) => Object.fromEntries(outputs.map((output) => [output, Number(output === chosen)]));
  const rowOf = (equation) =>
    outputs.map((output) => String(ring.sub(read(equation, unit(output)), read(equation, unit()))));
  const rows = [
    ...listOf(equations).map((equation) => ({ row: rowOf(equation), wall: [] })),
    ...listOf(boundaries).flatMap(({ where, holds }) =>
      listOf(holds).map((condition) => ({
        row: rowOf(condition),
        wall: listOf(where).map((equation) => String(read(equation))),
      })),
    ),
  ];
  return {
    name,
    variables: inputs,
    matrix: rows.map(({ row }) => row),
    modulo: rows.map((own) => rows.flatMap((other) => other.wall.map((g) => (other === own ? g : "0")))),
  };
}

/** The tasks of one folder under examples/. */
export function exampleTasks(folder) {
  return readdirSync(new URL(folder, examples)).map((file) =>
    nullspaceTask(
      file.replace(".yaml", ""),
      parse(readFileSync(new URL(`${folder}/${file}`, examples), "utf8")),
    ),
  );
}

const range = (count) => [...Array(count).keys()];
const ideal = (name, count, generators) => ({
  name,
  variables: range(count).map((i) => `x${i}`),
  generators,
});

export function cyclic(count) {
  const product = (from, length) =>
    range(length)
      .map((i) => `x${(from + i) % count}`)
      .join("*");
  const sums = range(count - 1).map((k) =>
    range(count)
      .map((from) => product(from, k + 1))
      .join(" + "),
  );
  return ideal(`cyclic-${count}`, count, [...sums, `${product(0, count)} - 1`]);
}

/** Katsura's system in `count` variables. */
export function katsura(count) {
  const x = (i) => (Math.abs(i) < count ? `x${Math.abs(i)}` : "0");
  const indices = range(2 * count - 1).map((i) => i - count + 1);
  const squares = range(count - 1).map(
    (m) => `${indices.map((i) => `${x(i)}*${x(m - i)}`).join(" + ")} - ${x(m)}`,
  );
  return ideal(`katsura-${count}`, count, [`${indices.map(x).join(" + ")} - 1`, ...squares]);
}
