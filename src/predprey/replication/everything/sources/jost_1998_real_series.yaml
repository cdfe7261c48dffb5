work: Jost (1998)
title: PhD thesis, chapter 8 and Appendix B
items:
  - label: Fig. 8.1
    shows: How observation-error fit and process-error fit differ.
    why_none: It is a sketch, with no result. The two fits are our losses observation and process.
  - label: Fig. 8.2
    shows: The five classes of dynamics that series and fits are sorted into.
    study: lake_geneva
    note: >-
      It is a sketch, so we draw none. Our fits are sorted into its classes by a rule, and the
      verdict is on what the text says of them.
  - label: Fig. 8.3
    shows: Two examples of fits, to Huffaker's mites and to Flynn & Davidson's protozoa.
    study: table_8_4
    figures: [trajectories]
    note: >-
      Ours are like its panel (a), whose caption does not name the series. We lack the series of
      panel (b).
  - label: Table 8.1
    shows: Where the real series come from.
    why_none: >-
      It lists sources, with no result. We have Lake Geneva's 16 series, and public files for up to
      four of the other 50.
  - label: Table 8.2
    shows: How many of Lake Geneva's years each model wins.
    study: lake_geneva
    tables: [consensus_counts]
    note: Its counts of correct dynamics are not scored, since it judges the series' own by eye.
  - label: Table 8.2
    shows: How many of Huffaker's and Gause's series each model wins.
    study: table_8_4
    tables: [published_verdicts]
    note: We have at most 3 of its 10 series by Huffaker, and 1 of its 8 by Gause.
  - label: Table 8.3
    shows: Five studies of microbes that compared Contois' function with others.
    why_none: It reviews other people's work, and holds no result of the thesis.
  - label: Table 8.4
    shows: The winner of each of Lake Geneva's series, by two fits and four criteria.
    study: lake_geneva
    figures: [windows]
    tables: [agreement, windows]
    note: >-
      The horizons are the printed ones. The thesis does not say which dates it fitted, so four
      other seasons show how much that matters. The first table counts the winners of all four
      criteria: squares (X²), absolute residuals (XL) and two from the bootstrap. The second counts
      only X² and XL, and a winner flips if it differs from that of March to October.
  - label: Table 8.4
    shows: The same for three series of mites and one of protozoa.
    study: table_8_4
    tables: [agreement]
    note: >-
      The match of huffaker_1958 to the row huff18 is likely, and that of gause_yeast to gause1 only
      possible. Four series are too few to beat chance by any one criterion.
  - label: Fig. B.1
    shows: Lake Geneva's plankton in 1986.
    study: lake_geneva
    figures: [trajectories]
    note: >-
      Data, so it has no verdict. Panels (a) and (i) have March to October, with our fits. The tables
      beside these eight figures are our data file.
  - label: Fig. B.2
    shows: Lake Geneva's plankton in 1987.
    study: lake_geneva
    note: Data. See panels (b) and (j) under Fig. B.1.
  - label: Fig. B.3
    shows: Lake Geneva's plankton in 1988.
    study: lake_geneva
    note: >-
      Data. See panels (c) and (k) under Fig. B.1. August to December is unreadable in our copy.
  - label: Fig. B.4
    shows: Lake Geneva's plankton in 1989.
    study: lake_geneva
    note: Data. See panels (d) and (l) under Fig. B.1.
  - label: Fig. B.5
    shows: Lake Geneva's plankton in 1990.
    study: lake_geneva
    note: Data. See panels (e) and (m) under Fig. B.1.
  - label: Fig. B.6
    shows: Lake Geneva's plankton in 1991.
    study: lake_geneva
    note: Data. See panels (f) and (n) under Fig. B.1.
  - label: Fig. B.7
    shows: Lake Geneva's plankton in 1992.
    study: lake_geneva
    note: Data. See panels (g) and (o) under Fig. B.1.
  - label: Fig. B.8
    shows: Lake Geneva's plankton in 1993.
    study: lake_geneva
    note: Data. See panels (h) and (p) under Fig. B.1.
