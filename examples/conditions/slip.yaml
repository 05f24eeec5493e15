# Flow along the wall of an elliptic tank: slip means normal(u, v) = 0.
inputs: [x, y]
outputs: [u, v]
domain: { x: [-2, 2], y: [-1, 1] }
region: x^2/4 + y^2 <= 1
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: x^2/4 + y^2 = 1
    holds: slip
kernel: { lengthscale: 1, variance: 0.02 }
noise: 0.01
observations:
  - { x: -1, y: 0.4, u: 1, v: 0.2 }
  - { x: 1, y: 0.4, u: -0.5, v: 0.1 }
