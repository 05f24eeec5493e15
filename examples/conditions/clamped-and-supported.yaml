# A beam under a load q, clamped at one end and simply supported at the other.
inputs: [x]
outputs: [w, q]
domain: { x: [0, 1] }
equations:
  - Dx^4*w = q
boundaries:
  - where: x = 0
    holds: [w = 0, Dn*w = 0]
  - where: x = 1
    holds: [w = 0, Dn^2*w = 0]
derived: { moment: -Dx^2*w }
kernel: { lengthscale: 3, variance: 1 }
noise: 1e-4
observations:
  - { x: 0, q: 1 }
  - { x: 0.25, q: 1 }
  - { x: 0.5, q: 1 }
  - { x: 0.75, q: 1 }
  - { x: 1, q: 1 }
