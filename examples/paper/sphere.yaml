# Example 3.9: tangent fields on the sphere without sources or sinks.
inputs: [x, y, z]
outputs: [u, v, w]
domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] }
equations:
  - x*u + y*v + z*w = 0
  - Dx*u + Dy*v + Dz*w = 0
kernel: { type: squared-exponential, lengthscale: 1, variance: 1 }
noise: 1e-5
observations:
  - { x: 1, y: 0, z: 0, u: 0, v: 0, w: 1 }
  - { x: -1, y: 0, z: 0, u: 0, v: 0, w: 1 }
