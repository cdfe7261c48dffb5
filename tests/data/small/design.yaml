kind: design
true_models: [mine.yaml]
fitted_models: [mine.yaml, ratio_dependent]
parameter_sets: 2
replicates: 2
samples: 12
effort: low
losses: [process]
sweep: {cultures: [2]}
