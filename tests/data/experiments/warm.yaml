species: [N, P]
parameters: [r, q, K, a, h, e, mu]
inputs: [temp]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * exp(q * (temp - 15)) * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
