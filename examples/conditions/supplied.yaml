# A parametrization, a mean and a mode of one's own. The certificate checks all three.
inputs: [x, y]
outputs: [u, v]
domain: { x: [0, 3], y: [0, 1] }
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: y*(y - 1) = 0
    holds: no-slip
parametrization:
  - [Dy*y^2*(y - 1)^2]
  - [-Dx*y^2*(y - 1)^2]
mean: { u: 4*y*(1 - y), v: 0 }
modes:
  - { u: y*(1 - y), v: 0 }
kernel: { lengthscale: 1, variance: 1 }
noise: 0.01
observations:
  - { x: 1, y: 0.5, u: 1.2, v: 0.05 }
