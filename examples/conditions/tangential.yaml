# A static electric field meets a conductor at right angles. A glued mode holds the voltage between the two.
inputs: [x, y]
outputs: [Ex, Ey]
domain: { x: [-3, 3], y: [0, 4] }
region: x^2 + (y - 2)^2 >= 1
equations:
  - Dx*Ey = Dy*Ex
boundaries:
  - where: y*(x^2 + (y - 2)^2 - 1) = 0
    holds: tangential(Ex, Ey) = 0
noise: 0.02
observations:
  - { x: 0, y: 0.5, Ex: 0, Ey: -1.26 }
  - { x: 2, y: 2, Ex: 0.38, Ey: -0.14 }
  - { x: -2, y: 2, Ex: -0.38, Ey: -0.14 }
  - { x: 0, y: 3.5, Ex: 0, Ey: 0.37 }
