title: Holling-Tanner
source: Jost & Ellner (2000), Table 1; Jost (1998), Appendix A
species: [N, P]
parameters: [r, K, a, h, s, q]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: s * P * (1 - q * P / N)
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  s: predator growth rate
  q: prey needed to support one predator
example: {r: 1.2, K: 900, a: 0.015, h: 0.17, s: 0.4, q: 2, N0: 60, P0: 20}
