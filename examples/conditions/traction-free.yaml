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
observations:
  - { x: 2, y: 0, sxx: 0.47, syy: 0.03, sxy: 0 }
  - { x: -2, y: 0, sxx: 0.47, syy: 0.03, sxy: 0 }
  - { x: 0, y: 2, sxx: 1.22, syy: 0.28, sxy: 0 }
  - { x: 0, y: -2, sxx: 1.22, syy: 0.28, sxy: 0 }
