# The study as the paper describes it: its own search, and the noise term as it is printed.
name: published_method
optimiser: published
noise_term: dt
