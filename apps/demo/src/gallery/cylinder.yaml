# No kernel and no noise are given, so both are learned.
inputs: [x, y]
outputs: [u, v]
domain: { x: [-3, 7], y: [-2, 2] }
region: x^2 + y^2 >= 1
equations:
  - Dx*u + Dy*v = 0
boundaries:
  - where: y^2 = 4
    holds: no-slip
  - where: x^2 + y^2 = 1
    holds: no-slip
derived: { vorticity: Dx*v - Dy*u }
