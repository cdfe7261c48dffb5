work: Jost & Ellner (2000)
title: Testing for predator dependence in predator-prey dynamics
items:
  - label: Fig. 1
    shows: Veilleux's three series, and a DeAngelis-Beddington trajectory fitted to the first.
    study: veilleux
    figures: [fig1_series, 11a_trajectory]
    tables: [trajectory_fits]
    note: The trajectory has a figure of its own. Its start is not printed, so we fit it.
  - label: Fig. 2
    shows: The prey grown alone, and its growth rate against its abundance some time before.
    study: veilleux
    figures: [fig2_prey_growth]
    note: We draw all three delays for both media, and leave out the ends that they mark by crosses.
  - label: Fig. 3
    shows: The predator's growth against what it eats, each from its own equation.
    study: veilleux
    figures: [fig3_conversion]
    tables: [conversion]
    note: At their four delays. The appendix with their method is unavailable, so the surfaces are our own.
  - label: Table 1
    shows: The misfit and the delay of 13 parametric models, for each series.
    study: veilleux
    note: Table 1 of the study's report has each value beside theirs. Their WSSR is on another scale, so ranks and ratios are judged.
  - label: Fig. 4
    shows: The response as a spline in N/P^m and as Hassell-Varley II.
    study: veilleux
    figures: [fig4_responses]
  - label: Table 2
    shows: The splines g(N), g(N/P) and g(N/P^m), and the bootstrap tests between them.
    study: veilleux
    tables: [findings]
    note: Table 2 of the study's report has each estimate beside theirs. Their test (p_value) rejects too often, so we add one on simulated series (p_simulated).
  - label: section 4a
    shows: A trial of the smoother on the trajectory of Fig. 1, given in the text alone.
    study: veilleux
    tables: [trajectory_slopes]
    note: The appendix with their smoother is unavailable. Ours is a cubic smoothing spline.
  - label: section 6
    shows: The test of the delay, and the tests with eating delayed or r and K fitted, given in the text alone.
    study: veilleux
    tables: [further_tests]
    note: Their bootstrap often finds a delay in simulated series that have none.
