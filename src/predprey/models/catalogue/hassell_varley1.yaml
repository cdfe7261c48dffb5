title: Hassell-Varley I
source: Jost & Ellner (2000), Table 1
species: [N, P]
parameters: [r, K, a, m, e, mu]
define:
  g: a * N / P^m
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
bounds:
  m: [0, 3]
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  m: interference exponent
  e: conversion efficiency
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.025, m: 0.25, e: 0.5, mu: 0.8, N0: 80, P0: 30}
