title: Hassell-Varley II
source: Jost & Ellner (2000), Table 1
species: [N, P]
parameters: [r, K, a, h, m, e, mu]
define:
  g: a * N / (P^m + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
bounds:
  m: [0, 3]
special_cases:
  holling2: {m: 0}
  ratio_dependent: {m: 1}
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  m: interference exponent
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.08, h: 0.17, m: 0.45, e: 0.5, mu: 0.8, N0: 80, P0: 30}
