# A surface that is pinned and level at one point: a list of equations, and a zero of second order.
inputs: [x, y]
outputs: [h]
domain: { x: [-1, 1], y: [-1, 1] }
boundaries:
  - where: [x = 0, y = 0]
    holds: h = 1
    order: 2
kernel: { lengthscale: 1, variance: 1 }
noise: 0.01
observations:
  - { x: 0.8, y: 0, h: 0.5 }
  - { x: 0, y: 0.8, h: 1.4 }
