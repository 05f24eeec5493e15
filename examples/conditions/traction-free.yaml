# Plane stress around a hole that carries no load: both components of stress times normal vanish.
inputs: [x, y]
outputs: [sxx, syy, sxy]
domain: { x: [-3, 3], y: [-3, 3] }
region: x^2 + y^2 >= 1
equations:
  - Dx*sxx + Dy*sxy = 0
  - Dx*sxy + Dy*syy = 0
boundaries:
  - where: x^2 + y^2 = 1
    holds:
      - normal(sxx, sxy) = 0
      - normal(sxy, syy) = 0
noise: 0.02
# Simulated from Kirsch's solution for unit tension along x.
observations:
  - { x: -3, y: 2.2, sxx: 0.99, syy: -0.06, sxy: 0.09 }
  - { x: -2.8, y: -1, sxx: 0.86, syy: -0.03, sxy: -0.13 }
  - { x: -2.6, y: -2.9, sxx: 1.09, syy: -0.07, sxy: 0 }
  - { x: -2.6, y: 0.6, sxx: 0.76, syy: 0.01, sxy: 0.15 }
  - { x: -2, y: -0.1, sxx: 0.46, syy: 0.05, sxy: -0.06 }
  - { x: -2, y: 1.5, sxx: 1.02, syy: -0.15, sxy: 0.15 }
  - { x: -1.9, y: 0.7, sxx: 0.68, syy: -0.07, sxy: 0.21 }
  - { x: -1.4, y: -2.2, sxx: 1.19, syy: -0.01, sxy: 0.03 }
  - { x: -1.4, y: 2.6, sxx: 1.16, syy: 0.01, sxy: 0 }
  - { x: -0.9, y: 0.9, sxx: 1.05, syy: -0.08, sxy: 0.34 }
  - { x: -0.5, y: -1.4, sxx: 1.49, syy: 0.18, sxy: -0.01 }
  - { x: -0.2, y: 2.1, sxx: 1.16, syy: 0.25, sxy: -0.06 }
  - { x: -0.1, y: -3, sxx: 1.1, syy: 0.16, sxy: -0.02 }
  - { x: 0, y: 3, sxx: 1.04, syy: 0.14, sxy: -0.04 }
  - { x: 0.8, y: -1.4, sxx: 1.37, syy: 0.02, sxy: 0.01 }
  - { x: 1, y: 2.7, sxx: 1.11, syy: 0.07, sxy: 0.09 }
  - { x: 1.1, y: 0.8, sxx: 0.86, syy: -0.17, sxy: -0.3 }
  - { x: 1.6, y: -0.6, sxx: 0.58, syy: -0.1, sxy: 0.26 }
  - { x: 1.7, y: -2.3, sxx: 1.15, syy: -0.09, sxy: -0.02 }
  - { x: 1.8, y: 1.1, sxx: 0.93, syy: -0.13, sxy: -0.25 }
  - { x: 2.3, y: -0.2, sxx: 0.59, syy: 0.04, sxy: 0.07 }
  - { x: 2.5, y: 0.5, sxx: 0.69, syy: 0.01, sxy: -0.12 }
  - { x: 2.7, y: -1.9, sxx: 1.04, syy: -0.07, sxy: 0.07 }
  - { x: 2.9, y: 2.8, sxx: 1.01, syy: -0.05, sxy: -0.01 }
