title: Lagged prey-dependent
source: holling2, with births that follow feeding after a delay
species: [N, P]
parameters: [r, K, a, h, e, tau, mu]
define:
  g: a * N / (1 + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: lag(e * g * P, tau) - mu * P
meaning:
  r: prey growth rate
  K: prey carrying capacity
  a: attack rate
  h: handling time
  e: conversion efficiency
  tau: time from feeding to birth
  mu: predator death rate
example: {r: 1.2, K: 900, a: 0.008, h: 0.17, e: 0.5, tau: 0.3, mu: 0.8, N0: 80, P0: 30}
