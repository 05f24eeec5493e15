# The angles a and b of two pendula on one cart, whose
# acceleration is -c. With l2 = l1 it cannot steer both.
inputs: [t]
outputs: [a, b, c]
parameters: { g: 9.81, l1: 1, l2: 2 }
domain: { t: [0, 8] }
equations:
  - l1*Dt^2*a + g*a = c
  - l2*Dt^2*b + g*b = c
kernel: { lengthscale: 0.7 }
noise: 0.001
observations:
  - { t: 1, a: 0, b: 0 }
  - { t: 3, a: 0.1, b: -0.1 }
  - { t: 5, a: -0.1 }
  - { t: 7, a: 0, b: 0 }
