import { signal } from "@preact/signals";
import type { Panel } from "weylgp/plot";
import { engine, isSettled, isStale, picture } from "./results";
import { setup } from "./store";

interface Spot {
  readonly panel: Panel;
  readonly point: Readonly<Record<string, number>>;
}

/** The posterior under the pointer: `NAME` and `NAME_sd`. */
export const reading = signal<(Spot & { values: Readonly<Record<string, number>> }) | undefined>(undefined);

let wanted: Spot | undefined;
let isAsking = false;

/** Reads the posterior at a spot, skipping those that the pointer passed while the worker was at another. */
export async function readAt(spot: Spot | undefined): Promise<void> {
  wanted = isSettled.peek() && !isStale.peek() ? spot : undefined;
  if (!wanted) reading.value = undefined;
  const asked = wanted;
  if (!asked || isAsking) return;
  isAsking = true;
  const values = await engine
    .call((session) => session.probe(setup.value, asked.point))
    .catch(() => undefined);
  isAsking = false;
  reading.value = wanted && values && { ...asked, values };
  if (wanted !== asked) await readAt(wanted);
}

picture.subscribe(() => readAt(undefined));
