# Example 6.2: incompressible flow through the unit square.
inputs: [x, y]
outputs: [u, v]
domain: { x: [0, 1], y: [0, 1] }
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: x*(x - 1) = 0
    holds: u = 1
  - where: y*(y - 1) = 0
    holds: v = 0
mean: { u: 1, v: 0 }
kernel: { type: squared-exponential, lengthscale: 1, variance: 1 }
noise: 1e-5
observations:
  - { x: 0.5, y: 0.5, u: 0, v: 1 }
