kind: robustness
parameter_sets: 1
replicates: 2
samples: 12
effort: low
noise_levels: [0.1]
losses: [process]
damping_bands: [0.2, 0.4]
