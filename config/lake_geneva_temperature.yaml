# Does growth that depends on the temperature describe Lake Geneva's edible plankton better?
# Each model is the special case q = 0 of its warm version. data/README.md credits the data.
name: lake_geneva_temperature
kind: data
data: data/lake_geneva.csv
prey: NanP
predator: HerbZ
inputs: {temp: T5}
season: ["03-01", "10-31"]
models: [holling2, ratio_dependent, models/warm_prey.yaml, models/warm_ratio.yaml]
losses: [state_space]
simulations: 0
effort: 3
mechanisms: none
