# Where no current flows, the magnetic field has no curl.
inputs: [x, y, z]
outputs: [Bx, By, Bz]
domain: { x: [-2, 2], y: [-1.5, 1.5], z: [0, 1] }
equations:
  - Dy*Bz = Dz*By
  - Dz*Bx = Dx*Bz
  - Dx*By = Dy*Bx
