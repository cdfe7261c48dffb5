title: Monod chemostat
source: Jost (1998), chapter 6, with a sterile inflow
species: [S, X]
parameters: [D, S_in, Y, mu_max, K_s]
define:
  g: mu_max * S / (K_s + S)
equations:
  S: D * (S_in - S) - Y * g * X
  X: g * X - D * X
meaning:
  S: substrate
  X: microbes
  D: dilution rate
  S_in: substrate in the inflow
  Y: substrate used per unit of growth
  mu_max: greatest growth rate
  K_s: substrate at which growth is half its greatest
example: {D: 0.3, S_in: 100, Y: 2, mu_max: 0.9, K_s: 25, S0: 40, X0: 1}
