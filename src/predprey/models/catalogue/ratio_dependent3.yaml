title: Ratio-dependent III
source: Jost & Ellner (2000), Table 1
species: [N, P]
parameters: [r, K, a, h, e, mu]
define:
  g: a * N^2 / (P^2 + a * h * N^2)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack coefficient
  h: handling time
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.5, K: 900, a: 1.0, h: 0.2, e: 0.3, mu: 0.9, N0: 150, P0: 40}
