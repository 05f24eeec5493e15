inputs: [t]
outputs: [a, b, c]
parameters: { g: 9.81 }
equations:
  - Dt^2*a + g*a = c
  - Dt^2*b + g*b = c
