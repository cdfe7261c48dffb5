title: One prey, two predators, ratio-dependent
source: Kuang (2002), eq. 4.3
species: [x, u, v]
parameters: [r, K, c1, c2, a, b, m, e1, e2, d1, d2]
define:
  g1: c1 * x / (a * x + u + m * v)
  g2: c2 * x / (b * x + u + m * v)
equations:
  x: r * x * (1 - x / K) - g1 * u - g2 * m * v
  u: u * (e1 * g1 - d1)
  v: v * (e2 * g2 - d2)
meaning:
  x: prey
  u: first predator
  v: second predator
  r: prey growth rate
  K: prey carrying capacity
  c1: capture rate of the first predator
  c2: capture rate of the second predator
  a: saturation of the first predator
  b: saturation of the second predator
  m: weight of the second predator in the competition
  e1: conversion efficiency of the first predator
  e2: conversion efficiency of the second predator
  d1: death rate of the first predator
  d2: death rate of the second predator
example:
  {r: 1.5, K: 900, c1: 1.2, c2: 1.6, a: 0.2, b: 0.5, m: 1.2, e1: 0.4, e2: 0.5, d1: 0.9, d2: 0.9,
   x0: 100, u0: 10, v0: 30}
