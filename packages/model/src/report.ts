import { misfitWarnings } from "./misfit.js";
import { measureResiduals } from "./residuals.js";
import type { Solution } from "./solution.js";
import type { Control, CrossValidation, Report, Warning } from "./types.js";
import { listWarnings } from "./warnings.js";

/** A standard normal variable lies within this distance of 0 with probability 0.95. */
const NORMAL_95 = 1.959963984540054;

export function writeReport(solution: Solution, unused: readonly string[], control?: Control): Report {
  const { state } = solution;
  const { blueprint, space, evidence, estimates, converged } = state;
  const rules = blueprint.collocated.map((constraint) => ({ constraint, exact: false }));
  const points = state.collocation.length / space.widths.length;
  const collocation =
    rules.length > 0 ? { points, residuals: measureResiduals(rules, space, state) } : undefined;
  const posterior = solution.posterior(control);
  const { report, logLikelihood } = posterior;
  const ignored = unused.map(
    (name): Warning => ({
      code: "unused-column",
      message: `The column "${name}" is no input or quantity, and was not used. Rename it if it should be.`,
    }),
  );
  return {
    readings: evidence.observed,
    hyperparameters: estimates,
    logLikelihood,
    converged,
    solver: report.solver === "pivoted" ? "low-rank" : report.solver,
    solverError: report.error,
    jitter: report.jitter,
    approximate: collocation !== undefined,
    ...(collocation && { collocation }),
    warnings: [
      ...misfitWarnings(solution),
      ...ignored,
      ...listWarnings(state, report, posterior.contradictions(), collocation),
    ],
  };
}

export function crossValidate(solution: Solution): CrossValidation[] {
  const { blueprint, evidence } = solution.state;
  if (evidence.observed === 0) return [];
  const { sites, values } = evidence;
  const known = solution.process.mean(sites);
  const { mean, variance } = solution.posterior().leaveOneOut();
  return blueprint.listed.quantities.flatMap((quantity) => {
    const index = blueprint.indexOf(quantity);
    let [readings, squares, covered] = [0, 0, 0];
    for (let row = 0; row < evidence.observed; row++) {
      if (sites.quantities[row] !== index) continue;
      const error = values[row] - known[row] - mean[row];
      readings++;
      squares += error * error;
      if (Math.abs(error) <= NORMAL_95 * Math.sqrt(variance[row])) covered++;
    }
    if (readings === 0) return [];
    return [{ quantity, readings, rmse: Math.sqrt(squares / readings), coverage: covered / readings }];
  });
}
