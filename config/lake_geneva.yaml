# Plankton of Lake Geneva, each year by itself, as in chapter 8 of Jost (1998).
# data/README.md credits the data.
name: lake_geneva
kind: data
data: data/lake_geneva.csv
published: data/lake_geneva_verdicts.csv
prey: [NanP, TotP]  # edible and total phytoplankton
predator: HerbZ
# The thesis's window is unpublished. This one runs from the spring bloom to the autumn mixing.
season: ["03-01", "10-31"]
simulations: 100
mechanisms: none  # as in the thesis
