# Chapter 8 and Appendix B are in jost_1998_real_series.yaml.
work: Jost (1998)
title: Comparing predator-prey models qualitatively and quantitatively with ecological time-series
  data
items:
  - label: Fig. 1.1
    shows: The equilibria expected in a chain of vessels, under two slanted isoclines.
    why_none: A sketch of other authors' experiment, with no equations or values.
  - label: Fig. 1.2
    shows: The predator's isocline as interference m goes from 0 to 1.
    study: dynamics
    figures: [isoclines]
    note: An illustration, with no claim to judge. His band of measured m is left out, since the
      text does not give its limits.
  - label: Table 1.1
    shows: Which levels of a food chain rise, stay or fall under enrichment.
    study: dynamics
    figures: [food_chains]
    tables: [chain_trends]
    note: Panels (a) to (h), with our parameters.
  - label: Fig. 2.1
    shows: Chains of three levels that go through the plankton's spring succession.
    study: dynamics
    figures: [trajectories]
    note: Panels (g) and (h), with our parameters.
  - label: Fig. 2.2
    shows: The same season with edible and inedible algae.
    study: dynamics
    figures: [trajectories]
    note: Panels (i) and (j) show his equations. He gives no parameters, and ours were not sought to
      give that season, so there is no verdict.
  - label: Fig. 2.3
    shows: Growth per capita that is logistic, or has a weak or a strong Allee effect.
    study: dynamics
    figures: [growth_curves]
    note: His is a sketch. The weak effect's formula and all values are ours.
  - label: Fig. 2.4
    shows: Where a ratio-dependent predator holds its prey at a low, stable level.
    study: dynamics
    figures: [portraits]
    note: Panel (e), within the heavy line.
  - label: Fig. 2.5
    shows: A series that the weighted loss CB₁ fits plainly wrongly.
    study: dynamics
    figures: [weighted_fits]
    tables: [weighted_summary]
    note: His series is not given. Of our 100, all from one parameter set, we show the one at the
      90th percentile of how much worse CB₁ predicts.
  - label: Fig. 2.6
    shows: Each estimated parameter over its true value.
    study: paper
    figures: [fig6_parameters]
    note: Jost & Arditi (2000) have no such figure.
  - label: Fig. 3.1
    shows: The mean of many noisy paths, which is not a path of the model without noise.
    study: dynamics
    figures: [expectations]
    tables: [expectation_gaps]
    note: He gives neither parameters nor noise. Ours are the catalogue's examples, at noise 0.1.
      In ours the ratio-dependent mean strays further from the path without noise, and in his the
      prey-dependent one does.
  - label: Fig. 4.1
    shows: The plankton's year in temperate lakes, and what a model must show of it.
    why_none: A sketch of a verbal model. Figs. 2.1 and 4.6 are judged against it.
  - label: Fig. 4.2
    shows: Typical isoclines of the two models.
    study: dynamics
    figures: [phase_planes]
    note: Panels (a) and (b). An illustration, with no claim to judge.
  - label: Fig. 4.3
    shows: Where in their parameters the two models are stable, and where they oscillate.
    study: dynamics
    figures: [portraits]
    note: Panels (a) to (d). His C is our K, his D our a, his R our r and his Q our mu.
  - label: Fig. 4.4
    shows: Enrichment destabilises the prey-dependent model, and only rescales the other.
    study: dynamics
    figures: [trajectories]
    note: Panels (a) to (d), with our parameters.
  - label: Fig. 4.5
    shows: Damped cycles near the border of stability, and near that of oscillation.
    study: dynamics
    figures: [trajectories]
    note: Panels (p) to (s), with our parameters. Examples cannot settle his claim that no constant
      parameters give the season, so there is no verdict.
  - label: Fig. 4.6
    shows: A clear-water phase under a death rate that rises through the season.
    study: dynamics
    figures: [trajectories]
    note: Panels (e) and (f), with our parameters.
  - label: Fig. 4.7
    shows: The plankton and temperature of Lake Geneva in 1989.
    why_none: Measurements, with nothing to compute. Fig. B.4 shows the same year.
  - label: Table 4.1
    shows: What a change in K, r, a or μ does to the prey's equilibrium and to stability.
    study: dynamics
    figures: [sweeps]
    tables: [trends]
    note: The signs are taken at the catalogue's examples.
  - label: section 4.B
    shows: Enrichment of a chain whose top predator's mortality rises with its density.
    study: dynamics
    figures: [food_chains]
    note: Panel (i). He argues for general functions, and ours are one choice of them.
  - label: Fig. 5.1
    shows: The three kinds of isoclines of the ratio-dependent model.
    study: dynamics
    figures: [phase_planes]
    note: Panels (g), (c) and (f) are his (a), (b) and (c). In all of chapter 5, his abundances are
      S times ours.
  - label: Fig. 5.2
    shows: At S = 1, every start reaches the equilibrium.
    study: dynamics
    figures: [phase_planes]
    note: Panel (b).
  - label: Fig. 5.3
    shows: At S = 1.66, the equilibrium and the origin both attract.
    study: dynamics
    figures: [phase_planes]
    note: Panel (c).
  - label: Fig. 5.4
    shows: At S = 1.78, a limit cycle and the origin both attract.
    study: dynamics
    figures: [phase_planes]
    note: Panel (d).
  - label: Fig. 5.5
    shows: At S = 1.85, both species die out from every start.
    study: dynamics
    figures: [phase_planes]
    note: Panel (e).
  - label: Fig. 6.1
    shows: David Contois.
    why_none: A photograph.
  - label: Fig. 6.2
    shows: Isoclines of chemostats and of predators and prey, under three responses.
    study: dynamics
    figures: [phase_planes]
    note: Panels (i) to (k) are the chemostats, and (a), (h) and (b) their counterparts. The verdict
      is on what enrichment does to the effluent.
  - label: Table 6.1
    shows: The names of the same responses in ecology and in microbiology.
    why_none: A list of references.
  - label: Table 6.2
    shows: Studies that tested Contois's function.
    why_none: A list of references.
  - label: Fig. 7.1
    shows: Each model can follow a series that the other made.
    study: paper
    same_as: Jost & Arditi (2000), Fig. 1
  - label: Fig. 7.2
    shows: Fitting under observation error, and under process error.
    study: paper
    same_as: Jost & Arditi (2000), Fig. 2
  - label: Fig. 7.3
    shows: How often each loss identifies the true model.
    study: paper
    same_as: Jost & Arditi (2000), Fig. 3
  - label: Fig. 7.4
    shows: Each loss along each parameter.
    study: paper
    same_as: Jost & Arditi (2000), Fig. 4
  - label: Fig. 7.5
    shows: The estimated stability over the true one.
    study: paper
    same_as: Jost & Arditi (2000), Fig. 5
  - label: Table 7.1
    shows: How much the estimates vary between replicates.
    study: paper
    same_as: Jost & Arditi (2000), Table 1
    note: The two models' blocks seem to stand the other way round from the paper's.
  - label: Table A.1
    shows: Growth functions of prey.
    why_none: &formulas Formulas from the literature, with nothing to compute.
  - label: Table A.2
    shows: Functional responses that depend on the prey alone.
    why_none: *formulas
  - label: Table A.3
    shows: Functional responses that depend on prey and predator.
    why_none: *formulas
  - label: Table A.4
    shows: Mortality functions of predators.
    why_none: *formulas
  - label: section C.1
    shows: No parameters make the two models the same.
    study: dynamics
    tables: [rivals]
    note: He proves it by algebra, and we search for such parameters. The last row is a control, in
      which the rival contains the model.
  - label: section C.2
    shows: Perfect data fix every parameter of either model.
    study: dynamics
    tables: [examinations]
    note: The last column of the first two rows. Our test is local, and his is global.
  - label: Fig. D.1
    shows: The turns that each level of a chain can take, given its neighbours' slopes.
    study: dynamics
    figures: [transitions]
    note: Each arrow of our graph is one such turn.
  - label: Fig. D.2
    shows: Every order in which the peaks and troughs of a chain of three levels can follow.
    study: dynamics
    figures: [transitions]
    note: Ours is computed from the signs of each model's Jacobian.
