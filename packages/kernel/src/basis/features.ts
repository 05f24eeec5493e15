// A wave is a product of one sine or cosine for each input, and so is each of its derivatives. The waves are sorted
// into runs that differ in the last input alone, so that a feature costs one multiplication for each term.

import type { Strided } from "@weylgp/gp";
import type { Orders } from "@weylgp/smooth/internal";
import { type Block, type Blocks, coefficientAt } from "../assembly/blocks.js";
import type { Expansion } from "../expand.js";

/** The place of a wave's factor in the order 1, sin, cos, sin 2, cos 2, … */
function slot(m: number): number {
  return m < 0 ? -2 * m - 1 : 2 * m;
}

export function compareWaves(a: Orders, b: Orders): number {
  const axis = a.findIndex((m, i) => m !== b[i]);
  return axis < 0 ? 0 : slot(a[axis]) - slot(b[axis]);
}

/** Consecutive waves whose slots agree, except for consecutive ones in the last input. */
interface Run {
  readonly slots: Orders;
  readonly start: number;
  length: number;
}

function runsOf(waves: readonly Orders[]): Run[] {
  const runs: Run[] = [];
  for (const [start, wave] of waves.entries()) {
    const [slots, last] = [wave.map(slot), runs.at(-1)];
    if (last?.slots.every((s, i) => slots[i] === (i === slots.length - 1 ? s + last.length : s)))
      last.length++;
    else runs.push({ slots, start, length: 1 });
  }
  return runs;
}

/** Writes the derivative of order n of each factor to `table[n]`. */
function tabulate(table: readonly Float64Array[], omega: number, x: number): void {
  const values = table[0];
  const sine = Math.sin(omega * x);
  const cosine = Math.cos(omega * x);
  values[0] = 1;
  for (let k = 1, s = 0, c = 1; k < values.length; k += 2) {
    values[k] = s * cosine + c * sine;
    values[k + 1] = c * cosine - s * sine;
    s = values[k];
    c = values[k + 1];
  }
  for (let n = 1; n < table.length; n++) {
    const lower = table[n - 1];
    const higher = table[n];
    for (let k = 1; k < values.length; k += 2) {
      const frequency = (omega * (k + 1)) / 2;
      higher[k] = frequency * lower[k + 1];
      higher[k + 1] = -frequency * lower[k];
    }
  }
}

export class Features {
  readonly #runs: Run[];
  readonly #waveCount: number;
  /** For each quantity and latent process, the numbers of its terms. */
  readonly #byLatent: number[][][];
  /** For each input and order, the derivatives of its factors at the current point. */
  readonly #tables: Float64Array[][];

  constructor(
    private readonly rows: Expansion["rows"],
    latentCount: number,
    waves: readonly Orders[],
    private readonly origin: readonly number[],
    private readonly fundamentals: readonly number[],
  ) {
    this.#runs = runsOf(waves);
    this.#waveCount = waves.length;
    this.#byLatent = rows.map((terms) =>
      Array.from({ length: latentCount }, (_, l) => [...terms.keys()].filter((t) => terms[t].latent === l)),
    );
    this.#tables = origin.map((_, axis) => {
      const order = Math.max(0, ...rows.flat().map(({ orders }) => orders[axis]));
      const highest = waves.reduce((most, wave) => Math.max(most, wave[axis]), 0);
      return Array.from({ length: order + 1 }, () => new Float64Array(2 * highest + 1));
    });
  }

  write(sites: Blocks, out: Strided): void {
    for (const block of sites.blocks) {
      for (let p = 0; p < block.count; p++) this.#point(block, p, out);
    }
  }

  #point(
    { coordinates, offsets, groups, groupOf, placeOf }: Block,
    p: number,
    { data, stride }: Strided,
  ): void {
    for (let i = 0; i < coordinates.length; i++) {
      tabulate(this.#tables[i], this.fundamentals[i], coordinates[i][p] - this.origin[i]);
    }
    for (let row = offsets[p]; row < offsets[p + 1]; row++) {
      const group = groups[groupOf[row - offsets[0]]];
      const { quantity } = group;
      const place = placeOf[row - offsets[0]];
      const terms = this.rows[quantity];
      const byLatent = this.#byLatent[quantity];
      for (let latent = 0; latent < byLatent.length; latent++) {
        const own = byLatent[latent];
        const start = row * stride + latent * this.#waveCount;
        if (own.length === 0) data.fill(0, start, start + this.#waveCount);
        // Two terms in one pass halve the loads and stores. An odd one out is paired with nothing times itself.
        for (let k = 0; k < own.length; k += 2) {
          const a = own[k];
          const b = own[Math.min(k + 1, own.length - 1)];
          const ca = coefficientAt(group, a, place);
          const cb = a === b ? 0 : coefficientAt(group, b, place);
          this.#writeTwo(data, start, k === 0, ca, terms[a].orders, cb, terms[b].orders);
        }
      }
    }
  }

  #writeTwo(
    data: Float64Array,
    offset: number,
    first: boolean,
    ca: number,
    a: Orders,
    cb: number,
    b: Orders,
  ): void {
    const tables = this.#tables;
    const runs = this.#runs;
    const last = tables.length - 1;
    const fa = tables[last][a[last]];
    const fb = tables[last][b[last]];
    for (let k = 0; k < runs.length; k++) {
      const { slots, start, length } = runs[k];
      let wa = ca;
      let wb = cb;
      for (let i = 0; i < last; i++) {
        wa *= tables[i][a[i]][slots[i]];
        wb *= tables[i][b[i]][slots[i]];
      }
      const end = slots[last] + length;
      let at = offset + start;
      let j = slots[last];
      for (; first && j + 3 < end; j += 4, at += 4) {
        data[at] = wa * fa[j] + wb * fb[j];
        data[at + 1] = wa * fa[j + 1] + wb * fb[j + 1];
        data[at + 2] = wa * fa[j + 2] + wb * fb[j + 2];
        data[at + 3] = wa * fa[j + 3] + wb * fb[j + 3];
      }
      for (; j < end; j++, at++) data[at] = (first ? 0 : data[at]) + (wa * fa[j] + wb * fb[j]);
    }
  }
}
