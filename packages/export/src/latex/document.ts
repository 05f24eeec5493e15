import { latexName } from "@weylgp/algebra";
import type { ClosedForm, Reading, Window } from "../closed-form.js";
import { covariances } from "./covariance.js";
import { decimal, display, type Equation, product, sum } from "./notation.js";
import { contributions, latentMeans, quantityMeans } from "./posterior.js";
import { fittedWeights, parametrization, randomness } from "./prior.js";
import { type Setting, settingOf } from "./setting.js";
import { fewWeights, MAX_POINTS } from "./weights.js";

export interface LatexOptions {
  /** Significant digits of numbers that are not exact. By default 4, and more where the mean's summands cancel. */
  readonly digits?: number;
}

const MAX_DIGITS = 17;

function windowOf({ input, at, width }: Window): string {
  const exponent = product([decimal(-1 / width), sum([latexName(input), decimal(-at)])]);
  return `\\frac{1}{1 + \\mathrm{e}^{${exponent}}}`;
}

function combination(form: ClosedForm, settings: readonly Setting[]): string[] {
  if (settings.length === 1) return [];
  const equations = form.quantities.map((name, i): Equation => {
    const parts = settings.map(({ part, quantities }) =>
      product([...part.windows.map(windowOf), quantities[i].symbol]),
    );
    return [latexName(name), sum(parts)];
  });
  return ["\\paragraph{Parts} The process is a sum of independent ones.", display(equations)];
}

function posterior(setting: Setting, weighted: readonly Reading[] | undefined): string[] {
  if (weighted === undefined) {
    const weights = fittedWeights(setting);
    return [
      `It is a sum over more than ${MAX_POINTS} points or basis functions, and is not written out.`,
      ...(weights.length > 0 ? [display(weights)] : []),
    ];
  }
  const sources = contributions(setting, weighted);
  const random = [...latentMeans(setting, sources), ...fittedWeights(setting)];
  const multiplied = quantityMeans(setting, sources);
  return [
    "Put into the parametrization, these means keep every constraint however they are rounded.",
    ...(random.some(([, mean]) => mean.includes("{[")) ? ["Brackets after a kernel hold its offsets."] : []),
    ...(random.length > 0 ? [display(random)] : []),
    ...(multiplied ? ["Multiplied out, that gives", display(multiplied)] : []),
  ];
}

function covariance(setting: Setting, isNeeded: boolean): string[] {
  const { kernel, offsets, latents } = setting;
  const entries = covariances(setting);
  const atoms = latents.length > 0 && (entries || isNeeded) ? kernel.definitions(offsets, true) : [];
  const hasModes = setting.part.modes.length > 0;
  const isRough = kernel.atoms.some(({ factor }) => factor.type === "matern");
  return [
    `For two quantities, apply the operators of one to the kernel at the first point and those of the other at the second${hasModes ? ", and add what the modes share" : ""}.`,
    entries ? display(entries) : "Multiplied out, it is too long to read.",
    ...(atoms.length > 0
      ? ["The kernel's derivatives are made of these functions of the offsets.", display(atoms)]
      : []),
    ...(atoms.length > 0 && isRough ? ["Where two points coincide, take the limit."] : []),
  ];
}

/**
 * LaTeX for the body of a document that loads amsmath: the parametrization, the covariance and, for data at few
 * points, the posterior mean.
 * @throws RangeError unless `digits` is a whole number from 1 to 17.
 */
export function latexDocument(form: ClosedForm, options: LatexOptions = {}): string {
  const few = fewWeights(form);
  const { digits = Math.min(MAX_DIGITS, 4 + (few?.lost ?? 0)) } = options;
  if (!(Number.isInteger(digits) && digits >= 1 && digits <= MAX_DIGITS)) {
    throw new RangeError(`Expected from 1 to ${MAX_DIGITS} digits, but got ${digits}.`);
  }
  const hasData = form.readings.noise.length > 0;
  const settings = form.parts.map((_, index) => settingOf(form, index, digits));
  const sections = settings.flatMap((setting, index) => {
    const heading = (title: string) =>
      `\n\\paragraph{${title}${settings.length > 1 ? ` of part ${index + 1}` : ""}}`;
    return [
      heading("Parametrization"),
      "Every sample has the form",
      ...parametrization(setting),
      ...randomness(setting),
      heading("Covariance"),
      ...covariance(setting, hasData && few !== undefined),
      ...(hasData ? [heading("Posterior mean"), ...posterior(setting, few?.weighted)] : []),
    ];
  });
  const preamble = `% Exported by weylgp; needs amsmath. Decimals are rounded to ${digits} significant digits.\n`;
  return `${preamble}\\begingroup\\allowdisplaybreaks\n${[...combination(form, settings), ...sections].join("\n")}\n\\endgroup\n`;
}
