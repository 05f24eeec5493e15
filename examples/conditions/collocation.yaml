# The heat equation is not controllable, so it holds only approximately, at points. The ends are exact.
inputs: [t, x]
outputs: [T]
domain: { t: [0, 0.2], x: [0, 1] }
equations:
  - Dt*T = Dx^2*T
boundaries:
  - where: x*(x - 1) = 0
    holds: T = 0
collocation: true
kernel: { lengthscale: { t: 0.2, x: 0.7 }, variance: 20 }
noise: 1e-3
observations:
  - { t: 0, x: 0.2, T: 0.588 }
  - { t: 0, x: 0.4, T: 0.951 }
  - { t: 0, x: 0.6, T: 0.951 }
  - { t: 0, x: 0.8, T: 0.588 }
