// Where the rows of a table end.
import { endName } from "@weylgp/io/internal";
import { ModelError } from "../errors.js";
import { interleave, own, rowCount } from "../readings/table.js";
import type { Quantity } from "../specification/linear-forms.js";
import type { Specification } from "../specification/specification.js";
import type { Columns } from "../types.js";

/**
 * The end of each row, one after another. An input with no `_end` column does not vary.
 * @param isRead whether a row has this average; others may lack their ends.
 * @throws ModelError for an average without an end, or without the direction that it needs.
 */
export function readEnds(
  columns: Columns,
  inputs: readonly string[],
  averages: readonly Quantity[],
  isRead: (name: string, row: number) => boolean,
): Float64Array {
  const given = inputs.filter((input) => own(columns, endName(input)));
  const wanted = inputs.map(endName).join(", ");
  for (const { name, average } of averages) {
    const isDirected = average?.terms.some(({ tangentPowers }) => tangentPowers.some((power) => power > 0));
    for (let row = 0, count = rowCount(columns); row < count; row++) {
      if (!isRead(name, row)) continue;
      if (given.length === 0) {
        const message = `${name} is an average, so each row needs the end of its ${average?.over}. Add columns for ${wanted}, or for those that vary.`;
        throw new ModelError("missing-column", message);
      }
      const lacking = given.find((input) => Number.isNaN(columns[endName(input)][row]));
      if (lacking) {
        const message = `Row ${row + 1} has no value for ${endName(lacking)}, which the average ${name} needs. If ${lacking} does not vary there, repeat its value.`;
        throw new ModelError("invalid-data", message);
      }
      if (isDirected && given.every((input) => columns[endName(input)][row] === columns[input][row])) {
        const message = `Row ${row + 1} ends where it starts, so it has no tangent for ${name}. Correct ${wanted}, or leave the row out.`;
        throw new ModelError("invalid-data", message);
      }
    }
  }
  const ends = inputs.map((input) => {
    const end = own(columns, endName(input)) ?? columns[input];
    return [input, end.map((value, row) => (Number.isNaN(value) ? columns[input][row] : value))];
  });
  return interleave(Object.fromEntries(ends), inputs);
}

/** The ends of these rows of the data and then of the collocation points; undefined if no average was observed. */
export function observedEnds(
  { law, named }: Specification,
  data: Columns,
  rows: Int32Array,
  collocation: Float64Array,
): Float64Array | undefined {
  const isRead = (name: string, row: number) => !Number.isNaN(data[name][row]);
  const averages = named.filter(
    ({ name, average }) => average && own(data, name)?.some((_, row) => isRead(name, row)),
  );
  if (averages.length === 0) return undefined;
  const ends = readEnds(data, law.inputs, averages, isRead);
  const { length } = law.inputs;
  return Float64Array.from([
    ...[...rows].flatMap((row) => [...ends.subarray(row * length, (row + 1) * length)]),
    ...collocation,
  ]);
}

/** The inputs, with each row's end as a further row. */
export function withEnds(columns: Columns, inputs: readonly string[]): Columns {
  return Object.fromEntries(
    inputs.map((input) => {
      const ends = own(columns, endName(input))?.filter(Number.isFinite);
      return [input, ends ? Float64Array.from([...columns[input], ...ends]) : columns[input]];
    }),
  );
}
