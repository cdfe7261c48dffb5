kind: trials
data: [feeding.csv]
models: [mine.yaml, holling3]
simulations: 0
