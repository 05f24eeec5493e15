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
# Simulated from a line charge and its image.
observations:
  - { x: -3, y: 1.8, Ex: -0.18, Ey: -0.17 }
  - { x: -2.9, y: 2.2, Ex: -0.18, Ey: -0.1 }
  - { x: -2.9, y: 2.7, Ex: -0.21, Ey: -0.06 }
  - { x: -2.9, y: 3.4, Ex: -0.18, Ey: 0.02 }
  - { x: -2.5, y: 0.4, Ex: -0.09, Ey: -0.34 }
  - { x: -2.5, y: 1, Ex: -0.17, Ey: -0.28 }
  - { x: -2, y: 3.1, Ex: -0.25, Ey: 0.06 }
  - { x: -1.9, y: 4, Ex: -0.2, Ey: 0.11 }
  - { x: -1.7, y: 2.2, Ex: -0.44, Ey: -0.06 }
  - { x: -1.3, y: 3.6, Ex: -0.2, Ey: 0.17 }
  - { x: -1, y: 1, Ex: -0.54, Ey: -0.82 }
  - { x: -0.4, y: 3.1, Ex: -0.15, Ey: 0.47 }
  - { x: -0.4, y: 3.8, Ex: -0.09, Ey: 0.26 }
  - { x: -0.1, y: 0.7, Ex: -0.08, Ey: -1.34 }
  - { x: 0.4, y: 3.9, Ex: 0.08, Ey: 0.25 }
  - { x: 0.8, y: 2.7, Ex: 0.5, Ey: 0.42 }
  - { x: 1, y: 1.4, Ex: 0.83, Ey: -0.57 }
  - { x: 1.2, y: 0.4, Ex: 0.2, Ey: -0.76 }
  - { x: 1.4, y: 2.4, Ex: 0.52, Ey: 0.04 }
  - { x: 1.5, y: 3.3, Ex: 0.29, Ey: 0.16 }
  - { x: 2.1, y: 0.8, Ex: 0.24, Ey: -0.45 }
  - { x: 2.3, y: 3.9, Ex: 0.18, Ey: 0.08 }
  - { x: 2.4, y: 2.4, Ex: 0.27, Ey: -0.06 }
  - { x: 2.7, y: 3.2, Ex: 0.22, Ey: 0.01 }
