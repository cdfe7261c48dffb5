title: Lotka-Volterra
source: Jost (1998), eq. 1.2, after Lotka (1924) and Volterra (1926)
species: [N, P]
parameters: [r, a, e, mu]
define:
  g: a * N
equations:
  N: r * N - g * P
  P: e * g * P - mu * P
meaning:
  r: prey growth rate
  a: attack rate
  e: conversion efficiency
  mu: predator death rate
example: {r: 0.6, a: 0.02, e: 0.5, mu: 0.8, N0: 80, P0: 12}
