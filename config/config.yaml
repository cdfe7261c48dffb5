# The study of Jost & Arditi (2000). Any other study gives only the keys that differ.
# README.md in this folder explains each key.
name: paper
kind: identification
seed: 2000

# What is simulated, and what is fitted: catalogue names or paths of model files.
true_models: [holling2, ratio_dependent]
fitted_models: [holling2, ratio_dependent]

# The size of the study.
parameter_sets: 20
replicates: 5
samples: 20
noise_levels: [0.05, 0.1]

# Fitting.
losses: [observation, process, cb1, cb2]
horizon: 2
bounds:
  e: [0.001, 1]
known_noise: []
errors: shared
process_errors: shared
cv_factors: []
optimiser: default
aliases: exclude
effort: default

# Parameter sets. The paper gives no ranges; docs/method.md says how these were chosen.
parameter_ranges:
  holling2:
    {r: [0.5, 2.5], K: [500, 1500], a: [0.001, 0.02], h: [0.05, 0.5], e: [0.1, 1], mu: [0.1, 2.5]}
  ratio_dependent:
    {r: [1, 4.5], K: [500, 1500], a: [1, 15], h: [0.05, 0.25], e: [0.1, 1], mu: [0.5, 4.5]}
parameter_draws: {}
dynamics: stable_focus
damping: auto  # at least 0.1 with these models and ranges
duration: auto
start_below_equilibrium: [2, 10]
max_equilibrium_ratio: 100
oscillations: 2
min_oscillation: 1.01
min_predator_variation: 2

# Process noise.
euler_steps: 500
noise_term: sqrt_dt

# Running.
batch_size: auto
max_fits: 5000000
