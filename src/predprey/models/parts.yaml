# The building blocks of Jost (1998, Appendix A), which equations call like functions.
# x is the prey and y the predator. `example` lists the arguments after the species, in order.
growth:
  exponential: {formula: r * x, source: Malthus (1798), example: {r: 1.2}}
  logistic: {formula: r * x * (1 - x / K), source: Verhulst (1838), example: {r: 1.2, K: 900}}
  theta_logistic:
    {formula: r * x * (1 - (x / K)^theta), source: Goel et al. (1971), example: {r: 1.2, K: 900, theta: 2}}
  rosenzweig_growth:
    {formula: r * x * ((K / x)^theta - 1), source: Rosenzweig (1971), example: {r: 1.2, K: 900, theta: 0.5}}
  smith:
    {formula: r * x * (K - x) / (K + c * x), source: Smith (1963), example: {r: 1.2, K: 900, c: 2}}
  bertalanffy:
    {formula: p * x^m - q * x, source: von Bertalanffy (1951), example: {p: 5, q: 0.5, m: 0.67}}
  hyperbolic: {formula: k * x^2, source: Eigen & Schuster (1979), example: {k: 0.001}}
  subexponential: {formula: i + k * sqrt(x), source: Szathmáry (1991), example: {i: 5, k: 8}}
  allee:
    formula: x * (r - c * (x - b)^2)
    source: Edelstein-Keshet (1988)
    example: {r: 1.2, c: 0.000005, b: 400}
  volterra_allee:
    formula: x * (k * x - d - c * x^2)
    source: Volterra (1938)
    example: {k: 0.01, d: 0.2, c: 0.00001}
  bazykin_allee:
    formula: r * x * (1 - x / K) * (x / A - 1) * K / (K - A)
    source: Bazykin (1985)
    example: {r: 0.1, K: 900, A: 20}
  philip:
    formula: r * x * (1 - x / K) - k * x * exp(-b * x)
    source: Philip (1957)
    example: {r: 1.2, K: 900, k: 1.5, b: 0.03}
  gompertz: {formula: r * x * log(K / x), source: Gompertz (1825), example: {r: 0.5, K: 900}}
  gutierrez:
    formula: x * (a * (1 - exp(-b / x)) - c)
    source: Gutierrez (1992)
    example: {a: 2, b: 400, c: 0.7}
  schoener:
    {formula: x * (i / (b + x) - d), source: Schoener (1978), example: {i: 600, b: 300, d: 0.5}}
response:
  linear: {formula: a * x, source: Lotka and Volterra, example: {a: 0.008}}
  constant_intake: {formula: b, source: Maynard Smith (1975), example: {b: 2}}
  gause: {formula: c * sqrt(x), source: Gause (1934), example: {c: 0.1}}
  rosenzweig: {formula: c * x^n, source: Rosenzweig (1971), example: {c: 0.05, n: 0.7}}
  holling2: {formula: a * x / (1 + a * h * x), source: Holling (1959), example: {a: 0.008, h: 0.17}}
  ivlev: {formula: b * (1 - exp(-a * x / b)), source: Ivlev (1961), example: {a: 0.008, b: 5}}
  watt_sigmoid: {formula: b * (1 - exp(-c * x^2)), source: Watt (1959), example: {b: 5, c: 0.00001}}
  real: {formula: b * x^n / (c + x^n), source: Real (1977), example: {b: 5, c: 90000, n: 2}}
  multiple_saturation:
    formula: b * c * x^2 / (b + d * x + c * x^2)
    source: Jost et al. (1973)
    example: {b: 5, c: 0.0001, d: 0.01}
  arditi_sigmoid:
    formula: b * a * (x + c * x^2) / (b + a * (x + c * x^2))
    source: Arditi (1980)
    example: {a: 0.004, b: 5, c: 0.01}
  monod_haldane:
    {formula: b * x / (c + x + d * x^2), source: Andrews (1968), example: {b: 6, c: 500, d: 0.001}}
  tostowaryk:
    formula: a * d * x / (d + a * (x + c * x^3))
    source: Tostowaryk (1972)
    example: {a: 0.008, c: 0.000002, d: 6}
  sokol_howell:
    {formula: a * x / (1 + b * x^2), source: Sokol & Howell (1981), example: {a: 0.008, b: 0.000002}}
predator-dependent response:
  hassell_varley: {formula: a * x / y^m, source: Hassell & Varley (1969), example: {a: 0.03, m: 0.3}}
  gomatam: {formula: a * x * log(y) / y, source: Gomatam (1974), example: {a: 0.1}}
  strebel_goel:
    {formula: c * x^n / y^m, source: Strebel & Goel (1973), example: {c: 0.2, n: 0.7, m: 0.3}}
  hassell_rogers:
    formula: a * b * x / (y^m * (b + a * x))
    source: Hassell & Rogers (1972)
    example: {a: 0.03, b: 15, m: 0.3}
  crowley_martin:
    formula: a * x / ((1 + a * h * x) * (1 + c * y))
    source: Crowley & Martin (1989)
    example: {a: 0.015, h: 0.17, c: 0.003}
  beddington:
    formula: a * x / (1 + a * h * x + c * (y - 1))
    source: Beddington (1975)
    example: {a: 0.018, h: 0.17, c: 0.008}
  deangelis:
    formula: a * x / (1 + b * x + c * y)
    source: DeAngelis et al. (1975)
    example: {a: 0.018, b: 0.003, c: 0.008}
  arditi_akcakaya:
    formula: a * x / (y^m + a * h * x)
    source: Arditi & Akçakaya (1990)
    example: {a: 0.08, h: 0.17, m: 0.45}
  ratio_dependent:
    {formula: a * x / (y + a * h * x), source: Contois (1959), example: {a: 4.7, h: 0.17}}
  watt:
    formula: b * (1 - exp(-a * x / (b * y^m)))
    source: Watt (1959)
    example: {a: 0.06, b: 5, m: 0.4}
  watt_sigmoid_interference:
    formula: b * (1 - exp(-c * x^2 / y^m))
    source: Watt (1959)
    example: {b: 5, c: 0.00005, m: 0.4}
  ratio_linear: {formula: "min(a * x / y, b)", source: Arditi et al. (1978), example: {a: 1, b: 5}}
  aiba:
    formula: a * x * exp(-k * y) / (b + x)
    source: Aiba et al. (1968)
    example: {a: 6, b: 500, k: 0.002}
  fukaya:
    formula: a * x^m / (y + a * h * x^m)
    source: Fukaya et al. (1996)
    example: {a: 4, h: 0.17, m: 0.8}
interference, to multiply any response by:
  rogers_hassell:
    formula: 2 / (1 - m + sqrt((1 - m)^2 + 4 * m * y))
    source: Rogers & Hassell (1974)
    example: {m: 0.01}
  harrison: {formula: 1 / (1 + c * y), source: Harrison (1995), example: {c: 0.003}}
mortality, per predator:
  constant_mortality: {formula: mu, source: Lotka and Volterra, example: {mu: 0.8}}
  linear_mortality: {formula: mu * y, source: Steele & Henderson (1981), example: {mu: 0.008}}
  saturating_mortality:
    {formula: mu * y / (b + y), source: Steele & Henderson (1992), example: {mu: 1.2, b: 50}}
  affine_mortality: {formula: s + mu * y, source: DeAngelis et al. (1975), example: {s: 0.5, mu: 0.003}}
