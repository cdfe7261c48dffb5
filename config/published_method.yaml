# The study as the paper describes it: its own search, the noise term as it is printed, and no
# floor on the damping.
name: published_method
optimiser: published
noise_term: dt
damping: any
