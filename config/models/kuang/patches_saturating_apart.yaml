title: Two patches that saturate apart
source: Kuang (2002), eq. 2.5; the functions and values are ours
species: [x1, x2, y]
parameters: [r1, r2, K1, K2, a1, a2, b, eps, c1, c2, s]
define:
  p1: a1 * x1 / (b + x1)
  p2: a2 * x2 / (b + x2)
equations:
  x1: r1 * x1 * (1 - x1 / K1) - y * p1 + eps * (x2 - x1)
  x2: r2 * x2 * (1 - x2 / K2) - y * p2 + eps * (x1 - x2)
  y: y * (c1 * p1 + c2 * p2 - s)
example: {r1: 1.5, r2: 0.8, K1: 5, K2: 4, a1: 6, a2: 4, b: 7, eps: 0.15, c1: 0.5, c2: 0.4, s: 0.7}
