# Coefficients may be quotients. Here u is radial and v runs around; the result is not defined at r = 0.
inputs: [r, phi]
outputs: [u, v]
domain: { r: [1, 2], phi: [0, 1.5] }
equations:
  - Dr*u + u/r + Dphi*v/r = 0
boundaries:
  - where: (r - 1)*(r - 2) = 0
    holds: u = 0
derived: { vorticity: Dr*v + v/r - Dphi*u/r }
kernel: { lengthscale: 1, variance: 1 }
noise: 0.01
observations:
  - { r: 1.25, phi: 0.3, u: 0, v: 0.8 }
  - { r: 1.75, phi: 1.2, u: 0.1, v: 0.57 }
