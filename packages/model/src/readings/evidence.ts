import type { Readings, Sites } from "@weylgp/gp";
import { observedEnds } from "../averages/spans.js";
import type { Specification } from "../specification/specification.js";
import type { Columns } from "../types.js";
import { deviationName, interleave, own, rowCount } from "./table.js";

/** The same quantities at every point. */
export function uniformSites(points: Float64Array, dimension: number, quantities: readonly number[]): Sites {
  const count = points.length / dimension;
  const { length } = quantities;
  return {
    dimension,
    points,
    offsets: new Int32Array(count + 1).map((_, point) => point * length),
    quantities: new Int32Array(count * length).map((_, row) => quantities[row % length]),
  };
}

/** The observed values, then a zero for each collocated equation at each of its points. */
export interface Evidence extends Readings {
  readonly noise: Float64Array;
  /** The number of rows that were observed. */
  readonly observed: number;
  /** For each observed point, its row in the observations. */
  readonly origins: Int32Array;
}

export function gatherEvidence(
  specification: Specification,
  data: Columns,
  collocation: Float64Array = new Float64Array(),
): Evidence {
  const { law, named, collocated } = specification;
  const dimension = law.inputs.length;
  const coordinates = interleave(data, law.inputs);
  const columns = named.flatMap(({ name }, quantity) => {
    const column = own(data, name);
    return column ? { quantity, column, deviations: own(data, deviationName(name)) } : [];
  });
  const [count, imposed] = [rowCount(data), collocation.length / dimension];
  const mostRows = count * columns.length + imposed * collocated.length;
  const points = new Float64Array((count + imposed) * dimension);
  const offsets = new Int32Array(count + imposed + 1);
  const quantities = new Int32Array(mostRows);
  const values = new Float64Array(mostRows);
  const noise = new Float64Array(mostRows).fill(Number.NaN);
  const rows = new Int32Array(count);
  let [size, pointCount] = [0, 0];
  const close = (from: Float64Array, point: number) => {
    if (size === offsets[pointCount]) return;
    for (let axis = 0; axis < dimension; axis++)
      points[pointCount * dimension + axis] = from[point * dimension + axis];
    offsets[++pointCount] = size;
  };

  for (let point = 0; point < count; point++) {
    for (let k = 0; k < columns.length; k++) {
      const { quantity, column, deviations } = columns[k];
      if (Number.isNaN(column[point])) continue;
      if (deviations) noise[size] = deviations[point];
      quantities[size] = quantity;
      values[size++] = column[point];
    }
    rows[pointCount] = point;
    close(coordinates, point);
  }
  const [observed, origins] = [size, rows.subarray(0, pointCount)];
  for (let point = 0; point < imposed; point++) {
    for (const equation of collocated.keys()) quantities[size++] = named.length + equation;
    close(collocation, point);
  }
  return {
    sites: {
      dimension,
      points: points.subarray(0, pointCount * dimension),
      ends: observedEnds(specification, data, origins, collocation),
      offsets: offsets.subarray(0, pointCount + 1),
      quantities: quantities.subarray(0, size),
    },
    values: values.subarray(0, size),
    noise: noise.subarray(0, size),
    observed,
    origins,
  };
}
