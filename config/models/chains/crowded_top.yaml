title: Density-dependent mortality
source: Jost (1998), eqs. 4.40 to 4.42, with a constant supply F; the functions and values are ours
species: [P, H, C]
parameters: [F, a, h, e, mu, b]
define:
  g1: a * P / (1 + a * h * P)
  g2: a * H / (1 + a * h * H)
equations:
  P: F - g1 * H
  H: e * g1 * H - g2 * C
  C: e * g2 * C - mu * C / (b + C) * C
meaning:
  P: plants
  H: herbivores
  C: carnivores
  mu: the carnivores' greatest death rate
  b: carnivores at which it is half that
example: {F: 30, a: 1, h: 0.1, e: 0.5, mu: 10, b: 10}
