# What Jost & Arditi (2000) report, under this project's names.
prey_dependent: holling2
ratio_dependent: ratio_dependent
low_noise: 0.05
high_noise: 0.1
# The losses that they fitted at each noise level. They dropped cb1 after the first.
losses:
  low: [observation, process, cb1, cb2]
  high: [observation, process, cb2]
symbols:
  holling2: {mu: μ}
  ratio_dependent: {a: α, mu: μ}
# The median true Re λ, from the caption of their Table 1.
median_eigenvalue: {holling2: -0.053, ratio_dependent: -0.14}
# Their Table 1, at the high noise: median CV about the empirical and the true mean.
table_1_columns: [r, K, a, h, e, mu, sigma_lambda]
table_1:
  holling2:
    observation:
      empirical: [0.17, 0.094, 0.42, 0.60, 0.56, 0.53, 0.029]
      "true": [0.22, 0.12, 0.80, 0.60, 0.73, 0.82]
    process:
      empirical: [0.20, 0.083, 0.47, 0.96, 0.52, 0.41, 0.027]
      "true": [0.20, 0.098, 0.61, 0.73, 0.52, 0.52]
    cb2:
      empirical: [0.24, 0.081, 0.53, 0.63, 0.49, 0.42, 0.025]
      "true": [0.25, 0.097, 0.71, 0.65, 0.52, 0.46]
  ratio_dependent:
    observation:
      empirical: [0.12, 0.10, 0.40, 0.30, 0.58, 0.47, 0.033]
      "true": [0.12, 0.10, 0.57, 0.28, 0.82, 0.76]
    process:
      empirical: [0.20, 0.17, 0.46, 0.54, 0.78, 0.64, 0.039]
      "true": [0.23, 0.18, 0.57, 0.48, 0.81, 0.70]
    cb2:
      empirical: [0.18, 0.16, 0.47, 0.41, 0.65, 0.52, 0.031]
      "true": [0.18, 0.18, 0.51, 0.39, 0.70, 0.56]
# Our choice for the three unnamed responses of their discussion.
three_parameter: [hassell_varley2, deangelis_beddington, crowley_martin]
