title: Leslie-Beddington
source: Jost & Ellner (2000), Table 1
species: [N, P]
parameters: [r, K, a, h, c, s, q]
define:
  g: a * N / (1 + a * h * N + c * P)
equations:
  N: r * N * (1 - N / K) - g * P
  P: s * P * (1 - q * P / N)
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  c: strength of interference
  s: predator growth rate
  q: prey needed to support one predator
example: {r: 1.2, K: 900, a: 0.025, h: 0.17, c: 0.004, s: 0.4, q: 2, N0: 60, P0: 20}
