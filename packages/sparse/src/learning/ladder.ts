/**
 * Learns the values and the cells together. Thinned readings cannot show the small scales, so the first rungs take all
 * readings in a growing window, on cells as fine as those ask for. The spectrum is that of a continuous field, so it passes
 * from rung to rung. The last rungs take all readings, until these ask for no finer cells or no finer ones are affordable.
 */
import { Grid } from "../basis/grid.js";
import { Conditioned } from "../conditioned.js";
import { horner } from "../numbers.js";
import { inFrameUnits } from "../prior/units.js";
import { unresolved } from "../prior/unresolved.js";
import { shuffle } from "../random.js";
import { type Data, Regression } from "../solvers/regression.js";
import type { Frame, SplineForecast, SplineOptions, SplineReport, SplineSettings } from "../types.js";
import { type Maximum, maximize } from "./newton.js";
import { growth, type Knowledge, type Plan, Planner } from "./planner.js";
import { rescale } from "./rescale.js";
import { aliasedFrom } from "./resolution.js";
import { broadVariances, degreeFor, firstSpectra, leastOrder, spreadsOf } from "./start.js";
import { tailShare } from "./tail.js";

/** The first noise and the least, as shares of a quantity's spread. Below the least, rounding would spoil the factor. */
const FIRST_NOISE = 0.1;
const LEAST_NOISE = 1e-5;
const FIRST_WINDOW = 250;
/** A window of this many points shows waves that are well below the noise. */
const TELLING_WINDOW = 3000;
/** The first window is cut again, so many times at most, while a stretch changes by more than this factor. */
const MAX_RESHAPES = 3;
const NOTABLE_STRETCH = 16;
/** The least growth of the grid that is worth another rung, and the most that an extrapolated spectrum can justify. */
const LEAST_GROWTH = 1.6;
const MOST_GROWTH = 4;
const MAX_GRIDS = 8;
const MAX_STEPS = 25;
/**
 * On cells this much too wide, the noise must take in what they miss, which no window has shown. That is learned on a grid
 * with so many times fewer coefficients, as steps on the last one are dear.
 */
const SHORTFALL_FOR_REHEARSAL = 2;
const REHEARSAL = 3;
const STEPS_AT_THE_LIMIT = 1;
const ITERATIVE_STEPS = { window: 6, whole: 3 };
/** A spectrum is steep where its last term has this share. By dimension, it is then given up to so many more. */
const STEEP = 0.7;
const FURTHER_ORDERS = [2, 2, 0, 0];
/** Points that stand for all in a mean. */
const SAMPLE = 1000;

export interface Top {
  readonly posterior: Conditioned;
  readonly settings: SplineSettings;
  readonly report: SplineReport;
}

function isLimited({ shortfall, coarseBreaks, points }: Plan): boolean {
  return shortfall > SHORTFALL_FOR_REHEARSAL && !coarseBreaks && !points;
}

export class Ladder implements Knowledge {
  settings: SplineSettings;
  variances: readonly number[];
  /** The same from the last window, whose cells missed least. */
  #windowNoise: readonly number[] | undefined;
  readonly #data: Data;
  readonly #shuffled: Int32Array;
  readonly #floors: readonly number[];
  readonly #planner: Planner;
  readonly #keepsSpectra: boolean;
  readonly #onStep: () => void;

  constructor(data: Data, frame: Frame, options: SplineOptions, onStep: () => void) {
    const kept = options.spectra?.map((spectrum) => inFrameUnits(spectrum, frame));
    const order = kept ? kept[0].coefficients.length - 1 : leastOrder(data);
    const spreads = spreadsOf(data);
    this.#data = data;
    this.#keepsSpectra = kept !== undefined;
    this.#onStep = onStep;
    this.#shuffled = shuffle(data.queries.pointCount);
    this.#floors = spreads.map((spread) => LEAST_NOISE * spread);
    this.#planner = new Planner(data, frame, this.#shuffled, this.#floors, options);
    // The first cells are as fine as readings without noise would have them, so that no short waves are taken for noise.
    this.variances = this.#floors.map((floor) => (Number.EPSILON * floor) ** 2);
    this.settings = {
      frame,
      degree: degreeFor(data.prior, order),
      breaks: [],
      spectra: kept ?? firstSpectra(data, order, this.#shuffled, this.#floors),
      noise: spreads.map((spread, q) => options.noise?.[q] ?? FIRST_NOISE * spread),
      learnedNoise: spreads.map((_, q) => options.noise?.[q] === undefined),
      nuggets: this.variances,
      features: broadVariances(data).map((broad, group) => options.features?.[group] ?? broad),
    };
  }

  /** Climbs to the top, unless the forecast from a large window `isEnough`. */
  climb(isEnough: (forecast: SplineForecast) => boolean): Top | SplineForecast {
    return this.#throughWindows(isEnough) ?? this.#finish(this.#rehearse());
  }

  /** Starts at the top, with what was learned from nearly the same readings. */
  resume(settings: SplineSettings): Top {
    this.settings = settings;
    this.variances = this.#trueNoise(this.#unresolved(settings, this.#shuffled.subarray(0, SAMPLE)));
    const { shortfall } = this.#planner.whole(this);
    const { breaks, coarseBreaks, degree } = settings;
    const { coefficients } = new Grid(this.#data.prior, breaks, degree, this.#order);
    return this.#finish({ breaks, coarseBreaks, coefficients, shortfall });
  }

  #throughWindows(isEnough: (forecast: SplineForecast) => boolean): SplineForecast | undefined {
    const planner = this.#planner;
    let window = planner.window(this, FIRST_WINDOW);
    if (window?.points && !this.#keepsSpectra) {
      this.settings = {
        ...this.settings,
        spectra: firstSpectra(this.#data, this.#order, window.points, this.#floors),
      };
    }
    for (let reshapes = 0; window?.points; ) {
      const before = this.settings.spectra[0].stretches;
      const { length } = window.points;
      const { posterior, degreesOfFreedom } = this.#learn(window);
      posterior.free();
      const changes = this.settings.spectra[0].stretches.map((stretch, a) =>
        Math.abs(Math.log(stretch / before[a])),
      );
      if (Math.max(...changes) > Math.log(NOTABLE_STRETCH) && reshapes++ < MAX_RESHAPES) {
        window = planner.window(this, length);
        continue;
      }
      // The readings outside a window are taken to tell as much as those in it, which for a small one says too much.
      const forecast = {
        degreesOfFreedom: (degreesOfFreedom * this.#shuffled.length) / length,
        noise: this.settings.noise,
      };
      if (length >= TELLING_WINDOW && isEnough(forecast)) return forecast;
      this.#steepen();
      window = planner.largerWindow(this, length);
    }
    return undefined;
  }

  /** Learns what it can before the grid for all readings, if steps there are dear, and plans that grid. */
  #rehearse(): Plan {
    const planner = this.#planner;
    const plan = planner.whole(this);
    // A cheap factor holds too small a window in space.
    const window = plan.coarseBreaks && planner.iterativeWindow(this, plan);
    if (window) this.#learn(window, ITERATIVE_STEPS.window).posterior.free();
    else if (isLimited(plan)) {
      // The window saw other scales than these cells hold, so a mild anisotropy carries over only by half.
      const eased = (stretch: number) =>
        stretch / Math.sqrt(Math.min(NOTABLE_STRETCH, Math.max(1 / NOTABLE_STRETCH, stretch)));
      const spectra = this.settings.spectra.map((own) => ({ ...own, stretches: own.stretches.map(eased) }));
      if (!this.#keepsSpectra) this.settings = { ...this.settings, spectra };
      this.#learn(planner.whole(this, plan.coefficients / REHEARSAL)).posterior.free();
    } else return plan;
    return planner.whole(this);
  }

  #finish(first: Plan): Top {
    for (let [plan, grids] = [first, 1]; ; grids++) {
      const isDear = isLimited(plan);
      const steps = plan.coarseBreaks ? ITERATIVE_STEPS.whole : isDear ? STEPS_AT_THE_LIMIT : MAX_STEPS;
      const { posterior, degreesOfFreedom, converged } = this.#learn(plan, steps);
      const { coefficients } = plan;
      const next = this.#planner.whole(this);
      const gain = plan.shortfall > 1 ? next.coefficients / coefficients : growth(plan, next);
      if (gain < LEAST_GROWTH || plan.coarseBreaks || grids === MAX_GRIDS) {
        const shortfall = next.shortfall * Math.max(1, gain / LEAST_GROWTH) ** (1 / plan.breaks.length);
        const report = { coefficients, degreesOfFreedom, converged: converged || isDear, shortfall };
        return { posterior, settings: this.settings, report };
      }
      posterior.free();
      plan = this.#planner.whole(this, MOST_GROWTH * coefficients);
    }
  }

  get #order(): number {
    return this.settings.spectra[0].coefficients.length - 1;
  }

  /** Gives the spectra one more term, if they fall as fast as they can where the readings lose sight of the field. */
  #steepen(): void {
    const { prior } = this.#data;
    const { spectra } = this.settings;
    const order = this.#order;
    const lambda = 1 + (this.#planner.nyquist(this) / 2) ** 2;
    const isSteep = spectra.every(
      ({ coefficients }) => coefficients[order] * lambda ** order > STEEP * horner(coefficients, lambda),
    );
    if (
      isSteep &&
      !this.#keepsSpectra &&
      order < leastOrder(this.#data) + FURTHER_ORDERS[prior.dimension - 1]
    ) {
      this.settings = {
        ...this.settings,
        degree: degreeFor(prior, order + 1),
        spectra: spectra.map((own) => ({
          ...own,
          coefficients: [...own.coefficients, own.coefficients[order] / lambda],
        })),
      };
    }
  }

  /** Learns the values on one grid. */
  #learn(plan: Plan, steps = MAX_STEPS): Maximum & { posterior: Conditioned } {
    const { points, breaks, coarseBreaks, shortfall } = plan;
    const isCold = this.settings.breaks.length === 0;
    const floors = this.#floors;
    const sample = (points ?? this.#shuffled).subarray(0, SAMPLE);
    const start = { ...this.settings, breaks, coarseBreaks };
    const { learnedNoise } = start;
    const usesNuggets = this.#data.noise !== undefined || learnedNoise.includes(false);
    const nuggets = (usesNuggets ? this.#unresolved(start, sample) : floors.map(() => 0)).map(
      (own, q) => own + floors[q] ** 2,
    );
    let found: Maximum | undefined;
    const posterior = new Conditioned(
      () => new Regression(this.#data, { ...start, nuggets }, true, points),
      (regression, solver) => {
        const learner = (coarseBreaks && !points) || !regression.precision.hasModes ? rescale : maximize;
        found = learner(
          regression,
          solver,
          { steps, floors, isCold, keepsStretches: isLimited(plan), keepsSpectra: this.#keepsSpectra },
          this.#onStep,
        );
        return found.evaluation;
      },
      this.#onStep,
    );
    const maximum = found as Maximum;
    // A window's posterior is not kept, so its last step is free.
    const { spectra, noise } = points ? maximum.next : maximum.evaluation.values;
    const tails = this.#unresolved({ ...start, spectra, tail: undefined }, sample);
    const known =
      shortfall > 1 ? noise.map((sd, q) => (learnedNoise[q] ? this.#windowNoise?.[q] : sd ** 2)) : undefined;
    const share = posterior.use((state) =>
      tailShare(state, maximum.degreesOfFreedom, shortfall, tails, known),
    );
    const tail =
      share !== 1 ? { share, from: aliasedFrom(this.#data.queries.sites, sample, breaks) } : undefined;
    this.settings = { ...start, spectra, noise, nuggets, tail };
    this.variances = this.#trueNoise(tails);
    if (points) this.#windowNoise = this.variances;
    return { ...maximum, posterior };
  }

  /** The tails are only a guess, so they take no more than three quarters of a learned variance. */
  #trueNoise(tails: readonly number[]): number[] {
    const { noise, learnedNoise } = this.settings;
    return noise.map((sd, q) =>
      Math.max(this.#floors[q] ** 2, sd ** 2 - (learnedNoise[q] ? Math.min(tails[q], 0.75 * sd ** 2) : 0)),
    );
  }

  /** The mean over some points of each quantity's unresolved variance; 0 for one that was not read. */
  #unresolved(settings: SplineSettings, sample: Int32Array): number[] {
    const { prior, queries } = this.#data;
    const grid = new Grid(prior, settings.breaks, settings.degree, this.#order);
    const at = unresolved(grid, prior.latents, settings)(queries);
    return this.#floors.map(
      (_, q) => sample.reduce((all, point) => all + at(point, q, q), 0) / sample.length,
    );
  }
}
