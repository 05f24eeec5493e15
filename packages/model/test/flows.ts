// Flows with known fields. None of the problems has a mean, modes or a hyperparameter.
import { flowOf, noSlip, plane, space } from "./support.js";

/**
 * Flow past a cylinder of radius `r` about (0, `b`) between walls at y = ±2. The stream function is the channel's far
 * away and constant on the cylinder. It blends them by distances, so it is none of the rational modes.
 */
function pastCylinder(b, r) {
  const channel = (y) => 4 * y - y ** 3 / 3;
  const stream = (x, y) => {
    const gap = Math.hypot(x, y - b) - r;
    const blend = gap ** 2 / (gap ** 2 + Math.exp((-gap * gap) / 8) * ((4 - y * y) / 4) ** 2);
    return channel(b) * 0.9 + (channel(y) - channel(b) * 0.9) * blend;
  };
  return {
    problem: { ...plane, boundaries: noSlip("y^2 = 4", `x^2 + (y - ${b})^2 = ${r}^2`) },
    box: { x: [-4, 4], y: [-2, 2] },
    inside: ({ x, y }) => Math.hypot(x, y - b) > r,
    field: flowOf(stream),
    walls: [
      { x: 1.3, y: 2 },
      { x: -0.2, y: -2 },
      { x: r * Math.cos(1), y: b + r * Math.sin(1) },
    ],
    limit: 0.05,
  };
}

export const flows = {
  channel: {
    problem: { ...plane, boundaries: noSlip("y*(y - 1) = 0") },
    box: { x: [0, 3], y: [0, 1] },
    field: ({ y }) => ({ u: 4 * y * (1 - y), v: 0 }),
    walls: [
      { x: 0.3, y: 0 },
      { x: 2, y: 1 },
    ],
    limit: 0.02,
  },
  annulus: {
    problem: { ...plane, boundaries: noSlip("x^2 + y^2 = 1", "x^2 + y^2 = 4") },
    box: { x: [-2, 2], y: [-2, 2] },
    inside: ({ x, y }) => Math.abs(Math.hypot(x, y) - 1.5) < 0.5,
    // Dean's flow, driven by a pressure gradient around the ring.
    field: ({ x, y }) => {
      const r = Math.hypot(x, y);
      const speed = (4 / 3) * Math.LN2 * (r - 1 / r) - r * Math.log(r);
      return { u: (-y / r) * speed, v: (x / r) * speed };
    },
    walls: [
      { x: 0.6, y: 0.8 },
      { x: 2 * Math.cos(2), y: 2 * Math.sin(2) },
    ],
    limit: 0.02,
  },
  pipe: {
    problem: { ...space, boundaries: noSlip("x^2 + y^2 = 1") },
    box: { x: [-1, 1], y: [-1, 1], z: [0, 4] },
    inside: ({ x, y }) => Math.hypot(x, y) < 1,
    field: ({ x, y }) => ({ u: 0, v: 0, w: 1 - x * x - y * y }),
    walls: [{ x: 0.6, y: 0.8, z: 1 }],
    limit: 0.02,
  },
  "centred cylinder": pastCylinder(0, 1),
  "off-centre cylinder": pastCylinder(0.4, 0.6),
};
