// A polynomial makes the field go to its value on a no-slip wall over the whole width of the flow. A turbulent layer is far
// thinner. So algebraic walls are also tried with wall functions and a learned layer, and cross-validation chooses.
import { ProblemError } from "@weylgp/parametrize";
import { withWallFunctions } from "@weylgp/parametrize/internal";
import { type BlockError, blockErrors } from "../learning/calibration.js";
import { keptValue } from "../learning/kept.js";
import type { Recipe, Task } from "../learning/task.js";
import type { Member } from "../predictive/fit.js";
import { Specification } from "../specification/specification.js";
import { hasLayer } from "./potentials.js";
import { learnWalls, WALLS_LABEL } from "./recipe.js";

/** In nats for each reading. The polynomials keep the fit unless the layer predicts clearly better. */
const MARGIN = 0.05;

const CHOICE =
  "A wall layer of learned thickness predicts the readings better than the walls' polynomials do, and takes their place.";

const layered = new WeakMap<Specification, Specification | undefined>();

/** The same problem with wall functions, if they have a layer to learn. */
function withLayer({ specification, control }: Task): Specification | undefined {
  const { problem, law } = specification;
  if (!layered.has(specification)) {
    try {
      const own = withWallFunctions(problem, law, control);
      const isUsable = hasLayer(own) && own.completeness.status !== "incomplete";
      layered.set(
        specification,
        isUsable ? new Specification([{ problem, law: own, windows: [] }]) : undefined,
      );
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      layered.set(specification, undefined);
    }
  }
  return layered.get(specification);
}

const density = ({ error, variance }: BlockError, inflation: number) =>
  Math.exp(-(error * error) / (2 * inflation * variance)) / Math.sqrt(inflation * variance);

/** The mean log density of readings that were left out with their neighbours. */
function scoreOf(task: Task, members: readonly Member[]): number {
  const errors = members.map((member) => blockErrors(task, member));
  const densities = errors[0].map((_, row) =>
    members.reduce((sum, { weight, inflation }, k) => sum + weight * density(errors[k][row], inflation), 0),
  );
  return densities.reduce((sum, own) => sum + Math.log(own), 0) / densities.length;
}

export function withWallLayer(recipe: Recipe): Recipe {
  return {
    fit(task, later) {
      const { problem, law, parts, collocated } = task.specification;
      const isOpen = law.walls && !law.structure && !problem.kernel && !problem.parametrization;
      // Averages would need wall functions at every node of their quadrature, which takes ten times as long.
      if (!isOpen || parts.length > 1 || collocated.length > 0 || task.evidence.sites.ends)
        return recipe.fit(task, later);
      const isChosen =
        keptValue(task.kept, "wall.layer") !== undefined || task.nearby?.[0].label === WALLS_LABEL;
      const chosen = isChosen && withLayer(task);
      if (chosen) return { ...learnWalls(task, chosen), choice: CHOICE };
      const plain = recipe.fit(task, later);
      const isFresh = !task.quick && Object.keys(task.kept).every((name) => name.startsWith("noise"));
      const specification = plain && isFresh && withLayer(task);
      if (!specification) return plain;
      const rival = learnWalls(task, specification);
      return scoreOf(task, rival.members) > scoreOf(task, plain.members) + MARGIN
        ? { ...rival, choice: CHOICE }
        : plain;
    },
  };
}
