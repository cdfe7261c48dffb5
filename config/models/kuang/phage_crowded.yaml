title: Bacteria and phage, all crowding
source: Kuang (2002), eq. 2.9, as he corrects it; the values are ours
species: [S, I, P]
parameters: [alpha, C, K, lysis, b, mu]
equations:
  S: alpha * S * (1 - (S + I) / C) - K * S * P
  I: K * S * P - lysis * I
  P: b * lysis * I - mu * P
example: {alpha: 1, C: 2, K: 0.2, lysis: 1.5, b: 10, mu: 2}
