# Example 5.4: the same fields, at rest on the equator.
inputs: [x, y, z]
outputs: [u, v, w]
domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] }
equations:
  - x*u + y*v + z*w = 0
  - Dx*u + Dy*v + Dz*w = 0
boundaries:
  - where: z = 0
    holds: [u = 0, v = 0, w = 0]
kernel: { type: squared-exponential, lengthscale: 1, variance: 1 }
noise: 1e-5
observations:
  - { x: 0, y: 0, z: 1, u: 1, v: 0, w: 0 }
