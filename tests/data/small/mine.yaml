title: My model
species: [N, P]
parameters: [r, K, a, h, e, mu]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
example: {r: 1.2, K: 900, a: 0.008, h: 0.17, e: 0.5, mu: 0.8, N0: 80, P0: 30}
