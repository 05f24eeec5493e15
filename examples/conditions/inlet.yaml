# A parabolic inlet ahead of a cylinder that sits off the channel's axis.
inputs: [x, y]
outputs: [u, v]
domain: { x: [-3, 4], y: [-2, 2] }
region: x^2 + (y - 0.3)^2 >= 1
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: y^2 = 4
    holds: no-slip
  - where: x^2 + (y - 0.3)^2 = 1
    holds: no-slip
  - where: x = -3
    holds: [u = 1 - y^2/4, v = 0]
noise: 0.02
observations:
  - { x: 0, y: -1.35, u: 2.3, v: 0 }
  - { x: 0, y: 1.65, u: 1.4, v: 0 }
  - { x: -1.8, y: 0.3, u: 0.6, v: -0.1 }
  - { x: 2.5, y: 0.3, u: 0.7, v: 0.05 }
  - { x: 3.5, y: -1, u: 0.8, v: 0 }
  - { x: 3.5, y: 1, u: 0.72, v: 0 }
