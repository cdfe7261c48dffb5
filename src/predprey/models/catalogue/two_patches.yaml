title: Two patches, one predator
source: Kuang (2002), eq. 2.8, with logistic growth, constant mortality and b in place of the 1 in his example
species: [x1, x2, y]
parameters: [r1, r2, K1, K2, a1, a2, b, eps, c1, c2, d]
define:
  p1: a1 / (b + x1 + x2)
  p2: a2 / (b + x1 + x2)
equations:
  x1: r1 * x1 * (1 - x1 / K1) - y * x1 * p1 + eps * (x2 - x1)
  x2: r2 * x2 * (1 - x2 / K2) - y * x2 * p2 + eps * (x1 - x2)
  y: y * (c1 * x1 * p1 + c2 * x2 * p2 - d)
meaning:
  x1: prey in the first patch
  x2: prey in the second patch
  y: predator
  r1: growth rate in the first patch
  r2: growth rate in the second patch
  K1: carrying capacity in the first patch
  K2: carrying capacity in the second patch
  a1: greatest intake in the first patch
  a2: greatest intake in the second patch
  b: prey at which intake is half its greatest
  eps: rate of movement between the patches
  c1: conversion efficiency in the first patch
  c2: conversion efficiency in the second patch
  d: predator death rate
example:
  {r1: 1.5, r2: 0.8, K1: 500, K2: 400, a1: 6, a2: 4, b: 700, eps: 0.15, c1: 0.5, c2: 0.4,
   d: 0.7, x10: 20, x20: 90, y0: 30}
