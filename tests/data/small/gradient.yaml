kind: gradient
data: counts.csv
models: [mine.yaml, ratio_dependent]
longest_delay: 0.5
other_smoothings: []
resamples: 19
