# Each chapter numbers its figures and tables from 1. Chapter 5 has none.
work: Jensen's dissertation
title: A dissertation on predator interference
items:
  - label: Ch. 1, Fig. 1
    shows: The cycles that Gause expected, and the extinction that he found.
    why_none: A sketch of another author's experiment, with no numbers.
  - label: Ch. 1, Table 1
    shows: Six functional responses.
    why_none: Formulas with nothing to compute. The catalogue of models has all six.
  - label: Ch. 1, Table 2
    shows: How lowering each parameter changes the outcome, under prey and ratio dependence.
    why_none: A verbal summary of other authors' analyses, with no parameter values. Chapter 4 tests
      its contrast in r and K.
  - label: Ch. 1, Table 3
    shows: The outcomes of Veilleux's cultures at five levels of food.
    why_none: Another author's laboratory results.
  - label: Ch. 2, Fig. 1
    shows: Trophic levels under enrichment, in theory and in Arruda's five data points.
    why_none: Redrawn from other authors, whose data are not given. Its theory is that of Table 1.1
      in Jost (1998).
  - label: Ch. 2, Fig. 2
    shows: How data settle a conflict between intuition and theory.
    why_none: A diagram of an argument.
  - label: Ch. 3, Fig. 1
    shows: Logistic growth with K tied to r, and with K free of it.
    why_none: A sketch with no parameter values. The models of chapter 4 have the first form.
  - label: Ch. 3, Fig. 2
    shows: Daily counts of Paramecium in twelve bottles, under three rates of removal.
    why_none: &bottles His own experiment, whose counts are not published.
  - label: Ch. 3, Fig. 3
    shows: The last four days of those counts, by treatment.
    why_none: *bottles
  - label: Ch. 3, Table 1
    shows: Each bottle's final abundance.
    why_none: *bottles
  - label: Ch. 3, Table 2
    shows: An analysis of variance of those abundances.
    why_none: *bottles
  - label: Ch. 3, Table 3
    shows: Those abundances beside the logistic prediction.
    why_none: &one_species Arithmetic on his experiment with one species. It involves no predator.
  - label: Ch. 3, Table 4
    shows: The constant of competition that each bottle implies.
    why_none: *one_species
  - label: Ch. 4, Fig. 1
    shows: The steps of his simulation of whole individuals.
    why_none: A flow diagram. Our simulator follows it.
  - label: Ch. 4, Fig. 2
    shows: How the shares of three outcomes mix into one colour.
    why_none: A colour key. Our maps for his Fig. 4 use it.
  - label: Ch. 4, Fig. 3
    shows: Outcomes over enrichment and interference, for two functional responses.
    study: dynamics
    figures: [outcomes]
    note: His panels are those from (90, 35) and (300, 100) without removal. He does not give his
      grid, and ours has 24 by 21 cells.
  - label: Ch. 4, Fig. 4
    shows: The Hassell-Varley-Holling outcomes from four starts.
    study: dynamics
    figures: [outcomes_rgb]
    note: The second row, in his colours. His results say that the predators' start matters more,
      and his discussion that the prey's does, so both cannot hold.
  - label: Ch. 4, Fig. 5
    shows: The outcomes when half of the prey are removed each day.
    study: dynamics
    figures: [outcomes]
    note: The panels from (300, 35), with and without removal.
  - label: Ch. 4, Fig. 6
    shows: Final numbers under enrichment, at six levels of interference in each model.
    study: dynamics
    figures: [enrichment]
    note: Ours run over r, where his run over K = r / 0.000343. He does not give the start. From
      ours, too few runs last without interference to judge his claim that the prey stays unchanged.
  - label: Ch. 4, Table 1
    shows: The parameters and starts of the simulations.
    why_none: Inputs, which the study dynamics uses as printed.
  - label: Ch. 4, Table 2
    shows: The rate of each kind of event.
    why_none: Formulas, which the study dynamics uses as printed.
  - label: Ch. 6, Fig. 1
    shows: Prey eaten per predator in trials of three lengths.
    why_none: &trials His own experiment, whose single trials are not published. Ours under Table 1
      simulates it.
  - label: Ch. 6, Table 1
    shows: The mean rate of eating, by the number of predators and the trial's length.
    study: jensen_trials
    figures: [outcomes]
    note: Ours simulates his design, since his single trials are not published. Each of 10 predators
      ate 0.61, 0.49 and 0.51 times as much as each of 2 in his trials of 30, 60 and 120 minutes. The
      study's report has that decline under each truth.
  - label: Ch. 6, Table 2
    shows: The mean number eaten in those trials.
    why_none: *trials
  - label: Ch. 6, Table 3
    shows: An analysis of variance of the trials of 30 minutes.
    why_none: *trials
  - label: Ch. 6, Table 4
    shows: An analysis of variance of the trials of 60 minutes.
    why_none: *trials
  - label: Ch. 6, Table 5
    shows: An analysis of variance of the trials of 120 minutes.
    why_none: *trials
  - label: Appendix A
    shows: Two unnumbered phase planes of a cycle that passes close to extinction.
    why_none: Sketches of a hypothetical system, with no parameter values.
  - label: Appendix B
    shows: Unnumbered sketches of isoclines, and of the ratio-dependent model's outcomes.
    why_none: Sketches with no parameter values. Figs. 4.2 and 4.3 of Jost (1998) cover the same
      ground.
  - label: Appendix E
    shows: Equations for a feeding trial in which eaten prey are not replaced.
    study: dynamics
    figures: [depletion]
    note: He draws no figure. Ours shows the interference that depletion alone suggests, which he
      predicts in chapter 6.
