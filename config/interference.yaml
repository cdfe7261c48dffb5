# The truth between the paper's two models: Hassell-Varley II, from m = 0 (prey-dependent) to m = 1
# (ratio-dependent), at the same equilibria, damping and period.
name: interference
kind: interference
exponents: [0, 0.25, 0.5, 0.75, 1]
parameter_sets: 200
replicates: 1
losses: [observation, process, cb2, state_space]
