# Couette flow. The mean and the mode that carries a net flux are both found.
inputs: [x, y]
outputs: [u, v]
domain: { x: [0, 3], y: [0, 1] }
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: y = 0
    holds: no-slip
  - where: y = 1
    holds: [u = 1, v = 0]
kernel: { lengthscale: 1, variance: 1 }
noise: 0.01
observations:
  - { x: 1, y: 0.5, u: 0.8, v: 0 }
  - { x: 2, y: 0.25, u: 0.47, v: 0 }
