title: Ratio-dependent
source: Jost & Arditi (2000), eq. 1; the example is that of their Fig. 4
species: [N, P]
parameters: [r, K, a, h, e, mu]
define:
  g: a * N / (P + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: greatest rate at which prey are lost to predators (the paper's alpha)
  h: handling time
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.29, K: 900, a: 4.7, h: 0.172, e: 0.207, mu: 1.01, N0: 80, P0: 15}
