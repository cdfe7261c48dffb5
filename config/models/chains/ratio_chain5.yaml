title: Ratio-dependent, 5 levels
source: Jost (1998), Table 1.1, with the productivity F as a constant supply; the values are ours
species: [N, P1, P2, P3, P4]
parameters: [F, a, h, e, mu]
define:
  g1: a * N / (P1 + a * h * N)
  g2: a * P1 / (P2 + a * h * P1)
  g3: a * P2 / (P3 + a * h * P2)
  g4: a * P3 / (P4 + a * h * P3)
equations:
  N: F - g1 * P1
  P1: e * g1 * P1 - g2 * P2
  P2: e * g2 * P2 - g3 * P3
  P3: e * g3 * P3 - g4 * P4
  P4: e * g4 * P4 - mu * P4
example: {F: 10, a: 1, h: 0.1, e: 0.5, mu: 1}
