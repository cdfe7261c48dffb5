title: Lagged Hassell-Varley II
source: hassell_varley2, with births that follow feeding after a delay
species: [N, P]
parameters: [r, K, a, h, m, e, tau, mu]
define:
  g: a * N / (P^m + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: lag(e * g * P, tau) - mu * P
bounds:
  m: [0, 3]
special_cases:
  holling2_lagged: {m: 0}
  ratio_dependent_lagged: {m: 1}
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  m: interference exponent
  e: conversion efficiency
  tau: time from feeding to birth
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.08, h: 0.17, m: 0.45, e: 0.5, tau: 0.3, mu: 0.8, N0: 80, P0: 30}
