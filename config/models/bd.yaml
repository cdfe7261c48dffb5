title: Beddington-DeAngelis
source: Jensen, chapter 4
species: [N, P]
parameters: [r, interference, a, h, e, mu, crowding]
define:
  g: a * N / (1 + a * h * N + interference * a * h * P)
equations:
  N: r * N - crowding * N^2 - g * P
  P: e * g * P - mu * P
bounds:
  interference: [0, 5]
meaning:
  crowding: r / K, so that K rises with r
example: {r: 2, interference: 0.5, a: 0.015, h: 0.0392, e: 0.486, mu: 2.07, crowding: 0.000343}
