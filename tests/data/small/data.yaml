kind: data
data: counts.csv
models: [mine.yaml, ratio_dependent]
losses: [process]
effort: low
resamples: 3
simulations: 2
mechanisms: inedible
