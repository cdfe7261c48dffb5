title: Two prey that saturate apart
source: Kuang (2002), eq. 2.1; the values are ours
species: [N1, N2, P]
parameters: [r1, r2, K1, K2, c12, c21, a1, a2, b1, b2, e1, e2, d]
define:
  g1: a1 * N1 / (1 + b1 * N1)
  g2: a2 * N2 / (1 + b2 * N2)
equations:
  N1: r1 * N1 * (1 - (N1 + c12 * N2) / K1) - g1 * P
  N2: r2 * N2 * (1 - (N2 + c21 * N1) / K2) - g2 * P
  P: e1 * g1 * P + e2 * g2 * P - d * P
example:
  {r1: 1.2, r2: 1, K1: 3, K2: 2, c12: 0.5, c21: 0.6, a1: 1, a2: 0.8, b1: 0.3, b2: 0.2, e1: 0.5,
   e2: 0.4, d: 0.4}
