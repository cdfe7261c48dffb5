title: Three-level chain, ratio-dependent
source: Jost (1998), eq. 2.2
species: [N, P, C]
parameters: [r, K, a1, h1, e1, a2, h2, e2, mu]
define:
  g1: a1 * N / (P + a1 * h1 * N)
  g2: a2 * P / (C + a2 * h2 * P)
equations:
  N: r * N * (1 - N / K) - g1 * P
  P: e1 * g1 * P - g2 * C
  C: e2 * g2 * C - mu * C
meaning:
  N: prey
  P: predator
  C: top predator
  r: prey growth rate
  K: prey carrying capacity
  a1: attack rate on the prey
  h1: handling time of the prey
  e1: the predator's conversion efficiency
  a2: attack rate on the predator
  h2: handling time of the predator
  e2: the top predator's conversion efficiency
  mu: the top predator's death rate
example:
  {r: 1.5, K: 900, a1: 1.2, h1: 0.25, e1: 0.3, a2: 1.5, h2: 0.4, e2: 0.3, mu: 0.4, N0: 100,
   P0: 30, C0: 5}
