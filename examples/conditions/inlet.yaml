# A parabolic inlet ahead of a cylinder off the axis. The inlet fixes the flux; a mode splits it between the sides.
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
