title: Prey-dependent, with temperature
species: [N, P]
parameters: [r, q, K, a, h, e, mu]
inputs: [temp]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * exp(q * (temp - 15)) * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
bounds:
  q: [-0.3, 0.3]
meaning:
  r: prey growth rate at 15 °C
  q: rise of its logarithm per °C
