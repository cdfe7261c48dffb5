title: Prey-dependent, 2 levels
source: Jost (1998), Table 1.1, with the productivity F as a constant supply; the values are ours
species: [N, P1]
parameters: [F, a, h, e, mu]
define:
  g1: a * N / (1 + a * h * N)
equations:
  N: F - g1 * P1
  P1: e * g1 * P1 - mu * P1
example: {F: 10, a: 1, h: 0.1, e: 0.5, mu: 1}
