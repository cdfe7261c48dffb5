# A study small enough to run wherever the workflow is checked.
name: small
parameter_sets: 2
replicates: 2
noise_levels: [0.1]
losses: [process]
true_models: [holling2]
effort: low
batch_size: 1
