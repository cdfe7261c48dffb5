# What data does it take to tell the paper's two models apart? docs/planning.md is the guide.
name: design
kind: design
parameter_sets: 40
replicates: 1
effort: low

# The baseline design.
samples: 20
duration_factor: 1
observation_cv: 0.1
process_noise: 0.1
perturbation: 3
cultures: 1

# The number of samples is crossed with each other factor in turn.
sweep:
  samples: [12, 20, 40]
  cultures: [1, 3]
  perturbation: [3, 10]
  observation_cv: [0.1, 0.2]
