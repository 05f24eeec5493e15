# Plane stress in equilibrium. No force acts on the rim.
inputs: [x, y]
outputs: [sxx, syy, sxy]
domain: { x: [-3, 3], y: [-3, 3] }
region: x^2 + y^2 >= 1
equations:
  - Dx*sxx + Dy*sxy = 0
  - Dx*sxy + Dy*syy = 0
boundaries:
  - where: x^2 + y^2 = 1
    holds: [normal(sxx, sxy) = 0, normal(sxy, syy) = 0]
