inputs: [t]
outputs: [a, b, c]
parameters: { g: 9.81, l1: 1, l2: 2 }
equations:
  - Dt^2*a + g*a/l1 = c/l1
  - Dt^2*b + g*b/l2 = c/l2
