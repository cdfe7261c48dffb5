title: Prey-dependent
source: Jost & Arditi (2000), eq. 1, with Holling's type II response
species: [N, P]
parameters: [r, K, a, h, e, mu]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.008, h: 0.17, e: 0.5, mu: 0.8, N0: 80, P0: 30}
