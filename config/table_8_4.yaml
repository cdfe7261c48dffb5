# The laboratory series of Table 8.4 in Jost (1998) that are public. They are other people's, so
# they do not come with predprey: `--config data=FOLDER` names a folder with any of these files.
# Each has the columns time, prey and predator.
name: table_8_4
kind: data
files:
  huffaker_1963_3.csv: Figure 3b in huffaker_1963 of the R package gauseR (github.com/adamtclark/gauseR)
  huffaker_1963_4.csv: Figure 4b in the same data set
  huffaker_1958.csv: data/Mites.csv of the R package rethinking (github.com/rmcelreath/rethinking)
  gause_yeast.csv: gause_1934_book_f39.1 of gauseR, with the yeast as prey
published: data/table_8_4_verdicts.csv  # with the printed horizons, and how sure each match is
# The rest is as in the thesis. `--config simulations=100` adds our own calibrated verdicts.
complete_rows: true  # this gives each series its printed number of points
resamples: 50
simulations: 0
mechanisms: none
