// Singular's side. It loads no library, and as its `modulo` is for left modules it is handed the matrices with the
// involution already applied. Both save it time.
import { polynomialRing, weylAlgebra } from "@weylgp/algebra";

const END = "end";

function idealScript({ variables, generators }) {
  return `ring algebra = 0, (${variables}), dp;
module result = std(ideal(${generators}));`;
}

function nullspaceScript({ variables, matrix, modulo }) {
  const ring = weylAlgebra(variables);
  const count = variables.length;
  const declare = (name, rows) => {
    const entries = rows.flatMap((row) => (row.length > 0 ? row : ["0"]));
    const flipped = entries.map((entry) => ring.involution(ring.parse(entry)));
    return `matrix ${name}[${rows.length}][${entries.length / rows.length}] = ${flipped};`;
  };
  return `ring base = 0, (${ring.generators}), (dp, c);
matrix commutators[${2 * count}][${2 * count}];
${variables.map((_, i) => `commutators[${i + 1}, ${count + i + 1}] = 1;`).join(" ")}
def algebra = nc_algebra(1, commutators);
setring algebra;
kill base;
${declare("operators", matrix)}
${declare("walls", modulo)}
module result = std(modulo(operators, walls));`;
}

/** A script that prints the reduced basis for each task, an element to a line. */
export function singularScript(tasks) {
  const scripts = tasks.map(
    (task) => `${task.generators ? idealScript(task) : nullspaceScript(task)}
short = 0;
matrix lines = transpose(matrix(result));
for (i = 1; i <= size(result); i++) { string(ideal(lines[i, 1..ncols(lines)])); }
"${END}";
kill algebra;`,
  );
  return `option(redSB);\noption(redTail);\nint i;\n${scripts.join("\n")}\nquit;\n`;
}

/** The results in what the script printed, as matrices with an element in each row. */
export function readSingular(tasks, output) {
  const blocks = output.split(`${END}\n`);
  return tasks.map(({ variables, generators, matrix }, i) => {
    const rows = blocks[i]
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split(","));
    if (generators) return polynomialRing(variables).matrix(rows);
    const ring = weylAlgebra(variables);
    return ring.matrix(rows, matrix[0].length).map((entry) => ring.involution(entry));
  });
}
