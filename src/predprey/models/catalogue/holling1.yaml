title: Holling I
source: Jost & Ellner (2000), Table 1
species: [N, P]
parameters: [r, K, a, e, mu]
define:
  g: a * N
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.008, e: 0.5, mu: 0.8, N0: 80, P0: 30}
