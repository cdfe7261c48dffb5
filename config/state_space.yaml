# The filter against the paper's four losses, under both kinds of noise and under each alone.
name: state_space
kind: losses
losses: [observation, process, cb1, cb2, state_space]
noise_levels: [0.05, 0.1, 0.2, 0.3]
parameter_sets: 50
replicates: 1
