kind: interference
exponents: [0.5]
parameter_sets: 2
replicates: 1
samples: 12
effort: low
noise_levels: [0.1]
losses: [process]
