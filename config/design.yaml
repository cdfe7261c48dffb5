# What data does it take to tell the paper's two models apart? docs/planning.md is the guide.
name: design
kind: design
parameter_sets: 100
replicates: 1

# The baseline design.
samples: 12
duration_factor: 1
observation_cv: 0.2
process_noise: 0.1
perturbation: 3
cultures: 1

# The number of samples is crossed with each other factor in turn.
sweep:
  samples: [8, 12, 20, 30]
  cultures: [1, 2, 4]
  duration_factor: [0.25, 0.5, 1, 2]
  perturbation: [1, 3, 10]
  observation_cv: [0.05, 0.1, 0.2, 0.4]
  process_noise: [0.025, 0.1, 0.2]
