title: Lagged ratio-dependent
source: ratio_dependent, with births that follow feeding after a delay
species: [N, P]
parameters: [r, K, a, h, e, tau, mu]
define:
  g: a * N / (P + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: lag(e * g * P, tau) - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: greatest rate at which prey are lost to predators (the paper's alpha)
  h: handling time
  e: conversion efficiency
  tau: time from feeding to birth
  mu: predator death rate
example: {r: 1.29, K: 900, a: 4.7, h: 0.172, e: 0.207, tau: 0.3, mu: 1.01, N0: 80, P0: 15}
