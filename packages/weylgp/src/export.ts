import { type LatexOptions, latexDocument, pythonModule } from "@weylgp/export";
import { closedForm, type Model } from "@weylgp/model";

/**
 * The parametrization, the covariance and, for data at few points, the posterior mean in closed form, as LaTeX for the
 * body of a document that loads amsmath.
 * @throws ModelError for a change point with a derived quantity that differentiates across it or has an offset.
 */
export function toLatex(model: Model, options?: LatexOptions): string {
  return latexDocument(closedForm(model), options);
}

/**
 * A Python module with the functions `mean`, `prior_mean`, `kernel` and `covariance`, which needs only NumPy.
 * @throws ModelError where {@link toLatex} does.
 */
export function toPython(model: Model): string {
  return pythonModule(closedForm(model));
}
