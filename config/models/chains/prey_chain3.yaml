title: Prey-dependent, 3 levels
source: Jost (1998), Table 1.1, with the productivity F as a constant supply; the values are ours
species: [N, P1, P2]
parameters: [F, a, h, e, mu]
define:
  g1: a * N / (1 + a * h * N)
  g2: a * P1 / (1 + a * h * P1)
equations:
  N: F - g1 * P1
  P1: e * g1 * P1 - g2 * P2
  P2: e * g2 * P2 - mu * P2
example: {F: 10, a: 1, h: 0.1, e: 0.5, mu: 1}
