title: Kuang's ratio-dependent chain
source: Kuang (2002), eq. 4.2
species: [x, y, z]
parameters: [r, K, m1, a1, eta1, d1, m2, a2, eta2, d2]
define:
  f1: m1 * x / (a1 * y + x)
  f2: m2 * y / (a2 * z + y)
equations:
  x: r * x * (1 - x / K) - f1 * y / eta1
  y: f1 * y - d1 * y - f2 * z / eta2
  z: f2 * z - d2 * z
meaning:
  x: prey
  y: predator
  z: top predator
  r: prey growth rate
  K: prey carrying capacity
  m1: greatest growth rate of the predator
  a1: half-saturation ratio of the predator
  eta1: yield of the predator
  d1: death rate of the predator
  m2: greatest growth rate of the top predator
  a2: half-saturation ratio of the top predator
  eta2: yield of the top predator
  d2: death rate of the top predator
example:
  {r: 1.5, K: 900, m1: 1.4, a1: 3, eta1: 0.3, d1: 0.4, m2: 0.8, a2: 3, eta2: 0.4, d2: 0.4,
   x0: 100, y0: 30, z0: 4}
