// Solves the tasks in a JSON file, and prints each result as a line of JSON.
import { readFileSync } from "node:fs";
import { polynomialRing, weylAlgebra } from "@weylgp/algebra";
import { groebnerBasis, rightNullspace } from "@weylgp/groebner";

function solve({ variables, generators, matrix, modulo }) {
  if (generators) return groebnerBasis(polynomialRing(variables).matrix(generators.map((f) => [f]))).matrix;
  const ring = weylAlgebra(variables);
  return rightNullspace(ring.matrix(matrix), { modulo: ring.matrix(modulo) }).transpose();
}

for (const task of JSON.parse(readFileSync(process.argv[2], "utf8")))
  console.log(JSON.stringify(solve(task)));
