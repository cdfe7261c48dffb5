title: Prey-dependent, rising death rate
source: Jost (1998), Fig. 4.6; the form of the rise and the values are ours
species: [N, P]
parameters: [r, K, a, h, e, spring, summer, onset, width]
define:
  g: a * N / (1 + a * h * N)
  mu: spring + (summer - spring) / (1 + exp((onset - t) / width))
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
example:
  {r: 1, K: 3, a: 1, h: 1, e: 1, spring: 0.2, summer: 0.7, onset: 25, width: 3, N0: 0.1, P0: 0.02}
