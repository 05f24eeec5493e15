// The three data sets: how each is split, and the priors that are compared on it.
import { randomLcg } from "d3-random";

const independent = (inputs, outputs) => outputs.map((output) => ({ inputs, outputs: [output] }));

const flow = { inputs: ["x", "y"], outputs: ["u", "v"] };
const incompressible = { ...flow, equations: "Dx*u + Dy*v = 0" };
const withFloor = (holds) => ({ ...incompressible, boundaries: [{ where: "y = 0", holds }] });
const flowPriors = {
  independent: independent(flow.inputs, flow.outputs),
  "divergence-free": [incompressible],
  "divergence-free, slip wall": [withFloor("v = 0")],
  "divergence-free, no-slip wall": [withFloor(["u = 0", "v = 0"])],
};

const magnetic = { inputs: ["x", "y", "z"], outputs: ["bx", "by", "bz"] };
const curlFree = { ...magnetic, equations: ["Dy*bz = Dz*by", "Dz*bx = Dx*bz", "Dx*by = Dy*bx"] };

/** 500 random rows to train on and 1,000 others to test on. */
export function randomSplit(rows, seed) {
  const random = randomLcg(seed);
  const shuffled = rows
    .map((row) => [random(), row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
  return { train: shuffled.slice(0, 500), test: shuffled.slice(500, 1500) };
}

/** Tests on the profile at one station, and trains on every `step`th row of the others. */
function leaveOut(rows, station, step = 1) {
  const isLeftOut = ({ x }) => Math.abs(x - station) < 0.004;
  const train = rows.filter((row) => !isLeftOut(row)).filter((_, index) => index % step === 0);
  return { train, test: rows.filter(isLeftOut) };
}

export const tasks = {
  magnetic: {
    file: "magnetic-field.csv",
    names: magnetic,
    priors: { independent: independent(magnetic.inputs, magnetic.outputs), "curl-free": [curlFree] },
    scored: [magnetic.outputs],
    cases: (rows, runs) => ({
      [`Magnetic field, ${runs} random splits`]: Array.from({ length: runs }, (_, k) =>
        randomSplit(rows, k + 1),
      ),
    }),
  },
  step: {
    file: "backward-step.csv",
    names: flow,
    priors: flowPriors,
    scored: [["u"], ["v"]],
    cases: (rows) => Object.fromEntries([4, 6].map((x) => [`Step, x = ${x} left out`, [leaveOut(rows, x)]])),
  },
  hump: {
    file: "hump.dat",
    names: { ...flow, columns: { x: "x/c", y: "y/c", u: "u/Uinf", v: "v/Uinf" } },
    priors: flowPriors,
    scored: [["u"], ["v"]],
    cases(rows) {
      // The wall is flat only behind the hump.
      const behind = rows.filter(({ x }) => x > 0.99);
      return Object.fromEntries([1.1, 1.2].map((x) => [`Hump, x = ${x} left out`, [leaveOut(behind, x, 3)]]));
    },
  },
};

/** The magnetic field with every hyperparameter given, for the command line. */
export const fixedMagnetic = {
  ...curlFree,
  mean: { bx: -0.42, by: -0.07, bz: -0.97 },
  kernel: { lengthscale: 0.5, variance: 0.02 },
  noise: 0.03,
};
