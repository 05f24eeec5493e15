# A forced oscillator. Initial conditions are conditions on the wall t = 0.
inputs: [t]
outputs: [s, force]
domain: { t: [0, 5] }
equations:
  - Dt^2*s + 0.2*Dt*s + s = force
boundaries:
  - where: t = 0
    holds: [s = 1, Dt*s = 0]
kernel: { lengthscale: 2, variance: 0.1 }
noise: 1e-3
observations:
  - { t: 0, force: 0 }
  - { t: 1, force: 0 }
  - { t: 2, force: 0 }
  - { t: 3, force: 0 }
  - { t: 4, force: 0 }
  - { t: 5, force: 0 }
