title: Hassell-Varley-Holling
source: Jensen, chapter 4, with the attack rate a / scale^m
species: [N, P]
parameters: [r, interference, a, h, e, mu, crowding, scale]
define:
  g: a * N / ((scale * P)^interference + a * h * N)
equations:
  N: r * N - crowding * N^2 - g * P
  P: e * g * P - mu * P
bounds:
  interference: [0, 1]
meaning:
  crowding: r / K, so that K rises with r
example: {r: 2, interference: 0.5, a: 0.015, h: 0.0392, e: 0.486, mu: 2.07, crowding: 0.000343,
  scale: 0.00499}
