title: Weak Allee effect
source: Jost (1998), Fig. 2.3b; the form and the values are ours
species: [N, P]
parameters: [r, K, eps, a, e, mu]
equations:
  N: r * N * (1 - N / K) * (N / eps + 1) - a * N * P
  P: e * a * N * P - mu * P
example: {r: 0.5, K: 1, eps: 0.25, a: 1, e: 1, mu: 0.7}
