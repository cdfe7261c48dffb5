title: Two prey, one predator, Beddington
source: Kuang (2002), eq. 4.6
species: [u, v, x]
parameters: [r1, r2, K, c1, c2, a, m, b, e1, e2, d]
define:
  crowd: (b + a * x + u + m * v) * (u + m * v)
  g1: c1 * u^2 / crowd
  g2: c2 * m^2 * v^2 / crowd
equations:
  u: r1 * u * (1 - (u + v) / K) - g1 * x
  v: r2 * v * (1 - (u + v) / K) - g2 * x
  x: x * (e1 * g1 + e2 * g2 - d)
meaning:
  u: first prey
  v: second prey
  x: predator
  r1: growth rate of the first prey
  r2: growth rate of the second prey
  K: shared carrying capacity
  c1: capture rate of the first prey
  c2: capture rate of the second prey
  a: interference between predators
  m: preference for the second prey
  b: constant in the response
  e1: conversion efficiency for the first prey
  e2: conversion efficiency for the second prey
  d: predator death rate
example:
  {r1: 1.5, r2: 1, K: 900, c1: 4, c2: 3, a: 3, m: 0.8, b: 150, e1: 0.4, e2: 0.5, d: 0.4, u0: 30,
   v0: 90, x0: 10}
