// The priors that compete for a field whose kernel is not given. All push a latent process through P, so all are exact.
import type { Box } from "@weylgp/gp";
import { type AmplitudeSpec, amplitudeOver, taperOver } from "../../components/amplitude.js";
import { type PriorWidths, type TermScale, USUAL_WIDTHS } from "../../learning/priors.js";

export interface FamilyTerm extends TermScale {
  readonly prefix: string;
  /** How many derivatives the observed quantities have under a Matérn kernel; Infinity for the squared exponential. */
  readonly smoothness: number;
  /** Its amplitude over a box, if that varies in space. */
  readonly amplitude?: (box: Box) => AmplitudeSpec;
}

export interface Family {
  readonly label: string;
  readonly description: string;
  readonly terms: readonly FamilyTerm[];
  readonly widths: PriorWidths;
  readonly isStretched?: boolean;
}

const ANALYTIC: FamilyTerm = { prefix: "", smoothness: Infinity, size: 1, length: 0.3 };
const COARSE: FamilyTerm = { prefix: "", smoothness: 1, size: 1, length: 0.6 };
const FINE: FamilyTerm = { prefix: "fine.", smoothness: 0, size: 0.3, length: 0.15 };

/** Exact data from an analytic field call for extreme values, so its priors are all but flat. */
export const SMOOTH: Family = {
  label: "smooth",
  description: "one squared exponential",
  terms: [ANALYTIC],
  widths: { scales: 3, noise: 3 },
};

/** A smooth field that dies away, or is strong near a source. */
export const TAPERED: Family = {
  ...SMOOTH,
  label: "tapered",
  description: "a squared exponential whose amplitude varies in space",
  terms: [{ ...ANALYTIC, amplitude: taperOver }],
};

/** The large features of a field, and weaker, rougher detail that one kernel would call noise or let spoil its length. */
export const ROUGH: Family = {
  label: "rough",
  description: "Matérn kernels at two scales",
  terms: [COARSE, FINE],
  widths: USUAL_WIDTHS,
};

/** Boundary layers and jets are thin in some places only. */
export const STRETCHED: Family = {
  ...ROUGH,
  label: "stretched",
  description: "the same on stretched axes",
  isStretched: true,
};

/** Wakes, shear layers and magnets have most of a field's detail, and most of its noise. */
export const UNEVEN: Family = {
  ...ROUGH,
  label: "uneven",
  description: "the same with detail and noise that vary in space",
  terms: [COARSE, { ...FINE, amplitude: amplitudeOver }],
};

export const familyOf = (label: string | undefined) =>
  [SMOOTH, TAPERED, ROUGH, STRETCHED, UNEVEN].find((family) => family.label === label);

/** Whether it depends on where the readings are. */
export const needsBox = ({ terms, isStretched }: Family) =>
  isStretched || terms.some(({ amplitude }) => amplitude);
