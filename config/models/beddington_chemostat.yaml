title: DeAngelis-Beddington chemostat
source: Jost (1998), section 6.2, with a sterile inflow; the values are ours
species: [S, X]
parameters: [D, S_in, Y, mu_max, K_s, c]
define:
  g: mu_max * S / (K_s + S + c * X)
equations:
  S: D * (S_in - S) - Y * g * X
  X: g * X - D * X
example: {D: 0.3, S_in: 100, Y: 2, mu_max: 0.9, K_s: 25, c: 1, S0: 40, X0: 1}
