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
kernel: { lengthscale: 2, variance: 1e-4 }
noise: 0.01
observations:
  - { x: -2, y: 0, T: 0.45 }
  - { x: 2, y: 0, T: 0.8 }
