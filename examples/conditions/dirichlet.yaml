# Given values. No polynomial is 1 on the cylinder and 0 on both plates, so the mean is glued.
inputs: [x, y]
outputs: [T]
domain: { x: [-3, 3], y: [-2, 2] }
region: x^2 + y^2 >= 1
boundaries:
  - where: y^2 = 4
    holds: T = 0
  - where: x^2 + y^2 = 1
    holds: T = 1
noise: 0.01
# Simulated.
observations:
  - { x: -2.9, y: 1.6, T: 0.05 }
  - { x: -2.8, y: -0.9, T: 0.18 }
  - { x: -2.7, y: -1.8, T: 0.04 }
  - { x: -2.2, y: -0.6, T: 0.39 }
  - { x: -2, y: 0.8, T: 0.43 }
  - { x: -1.9, y: -1.7, T: 0.14 }
  - { x: -1.6, y: -1, T: 0.5 }
  - { x: -1.1, y: 1.6, T: 0.33 }
  - { x: 0, y: 1.2, T: 0.85 }
  - { x: 0.1, y: 1.9, T: 0.11 }
  - { x: 0.2, y: -1.8, T: 0.24 }
  - { x: 0.2, y: -1.2, T: 0.84 }
  - { x: 1.1, y: -0.9, T: 0.77 }
  - { x: 1.1, y: 0.8, T: 0.81 }
  - { x: 1.1, y: 1.8, T: 0.2 }
  - { x: 2.2, y: -1, T: 0.46 }
  - { x: 2.3, y: -1.8, T: 0.14 }
  - { x: 2.6, y: 1, T: 0.41 }
  - { x: 2.8, y: 0.1, T: 0.48 }
  - { x: 2.9, y: 1.7, T: 0.16 }
