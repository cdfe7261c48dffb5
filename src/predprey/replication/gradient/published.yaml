# Jost & Ellner (2000). In the tables, each list is for the series 11a, 12a and 14c.
table_1:
  holling1: {wssr: [470, 278, 292], tau: [0, 0.32, 0]}
  holling2: {wssr: [428, 274, 248], tau: [0, 0.30, 0]}
  holling3: {wssr: [447, 277, 267], tau: [0, 0.29, 0]}
  ivlev: {wssr: [428, 274, 254], tau: [0, 0.30, 0]}
  ratio_dependent: {wssr: [393, 178, 187], tau: [0.38, 0.83, 0.40]}
  ratio_dependent3: {wssr: [473, 200, 207], tau: [0.36, 0.80, 0.40]}
  hassell_varley1: {wssr: [447, 214, 289], tau: [0.23, 0.76, 0.20]}
  holling_tanner: {wssr: [517, 258, 198], tau: [0.42, 0.77, 0.40]}
  hassell_varley2: {wssr: [382, 178, 125], tau: [0.30, 0.83, 0.62], m: [0.71, 0.97, 2.58]}
  deangelis_beddington: {wssr: [392, 177, 187], tau: [0.32, 0.82, 0.40]}
  crowley_martin: {wssr: [392, 175, 179], tau: [0.30, 0.92, 0.47]}
  watt: {wssr: [386, 177, 146], tau: [0.30, 0.81, 0.55]}
  leslie_beddington: {wssr: [517, 247, 198], tau: [0.42, 0.77, 0.40]}
table_2:
  g(N):
    wssr: [431, 274, 251]
    e: [0.49, 0.51, 0.34]
    tau: [0, 0.30, 0]
    mu: [1.05, 1.59, 0.88]
    p_value: [0.01, 0, 0]
  g(N/P):
    wssr: [403, 178, 188]
    e: [0.44, 0.33, 0.63]
    tau: [0.32, 0.82, 0.43]
    mu: [1.09, 1.32, 1.88]
    p_value: [0.07, 0.13, 0]
  g(N/P^m):
    wssr: [393, 159, 133]
    e: [0.43, 0.45, 0.68]
    tau: [0.30, 0.81, 0.59]
    mu: [1.06, 1.67, 1.83]
    m: [0.67, 1.37, 2.41]
