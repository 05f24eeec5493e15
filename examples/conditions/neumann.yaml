# A rod with insulated ends. Dn is the derivative along the outward normal.
inputs: [x]
outputs: [T]
domain: { x: [0, 1] }
boundaries:
  - where: x*(x - 1) = 0
    holds: Dn*T = 0
kernel: { lengthscale: 1, variance: 100 }
noise: 0.01
observations:
  - { x: 0.2, T: 1.8 }
  - { x: 0.5, T: 1 }
  - { x: 0.8, T: 0.2 }
