# Incompressible flow that sticks to both walls.
inputs: [x, y]
outputs: [u, v]
domain: { x: [0, 3], y: [0, 1] }
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: y*(y - 1) = 0
    holds: no-slip
derived: { vorticity: Dx*v - Dy*u }
kernel: { lengthscale: 0.45, variance: 2 }
noise: 0.01
observations:
  - { x: 0.3, y: 0.5, u: 1, v: 0 }
  - { x: 1.3, y: 0.7, u: 1.5, v: 0.1 }
  - { x: 2.3, y: 0.35, u: 1.3, v: -0.2 }
