# Plankton of Lake Geneva, each year by itself, as in chapter 8 of Jost (1998).
# data/README.md credits the data.
name: lake_geneva
kind: data
data: data/lake_geneva.csv
published: data/lake_geneva_verdicts.csv  # with the horizons that Table 8.4 prints
prey: [NanP, TotP]  # edible and total phytoplankton
predator: HerbZ
# The thesis's window is unpublished. This one runs from the spring bloom to the autumn mixing.
season: ["03-01", "10-31"]
# Every move of either end or both by a month that leaves each whole year with 11 to 16 dates, which
# is the range in Table 8.4.
other_seasons: [["02-01", "09-30"], ["03-01", "09-30"], ["04-01", "09-30"], ["04-01", "10-31"]]
simulations: 100  # for our own calibrated verdicts
# The rest is as in the thesis.
complete_rows: true
resamples: 50
mechanisms: none
