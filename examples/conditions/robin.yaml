# A disc with a heat source q, cooled at its rim by air at 20 degrees.
inputs: [x, y]
outputs: [T, q]
parameters: { transfer: 2, air: 20 }
domain: { x: [-1, 1], y: [-1, 1] }
region: x^2 + y^2 <= 1
equations:
  - Dx^2*T + Dy^2*T + q = 0
boundaries:
  - where: x^2 + y^2 = 1
    holds: Dn*T = transfer*(air - T)
kernel: { lengthscale: 3, variance: 10 }
noise: 0.01
observations:
  - { x: 0, y: 0, q: 4 }
  - { x: 0.7, y: 0, q: 4 }
  - { x: -0.35, y: 0.6, q: 4 }
  - { x: -0.35, y: -0.6, q: 4 }
