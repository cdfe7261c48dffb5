kind: identification
true_models: [mine.yaml]
fitted_models: [mine.yaml, ratio_dependent]
parameter_sets: 2
replicates: 2
samples: 12
effort: low
noise_levels: [0.1]
losses: [process]
