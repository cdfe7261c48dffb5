work: Jost & Arditi (2000)
title: Identifying predator-prey processes from time-series
items:
  - label: Fig. 1
    shows: Each model fitted to a series that the other one made.
    study: paper
    figures: [fig1_cross_fits]
    note: >-
      The paper does not say how it chose its examples. Ours are those with the median misfit. It
      gives no number to judge.
  - label: Fig. 2
    shows: Fitting one whole trajectory, and fitting two steps ahead.
    study: paper
    figures: [fig2_two_kinds_of_fit]
    note: It explains the method, and makes no claim.
  - label: Fig. 3
    shows: The correct model's misfit over the false one's, by true model, noise and loss.
    study: paper
    figures: [fig3_identification]
    tables: [misidentification]
    note: >-
      We also fit CB₁ at the high noise, but judge no claim on it. The paper's 20 sets per model
      settle few of these claims, and the study large settles most.
  - label: Fig. 4
    shows: The four losses along each parameter of one ratio-dependent series.
    study: paper
    figures: [fig4_loss_slices]
    note: >-
      The parameters are the paper's, but it gives no start or duration. Its claims are judged on
      100 series, of which many collapse under our process noise. The figure shows one that does not.
  - label: Fig. 5
    shows: Estimated over true stability, by true model, noise and loss.
    study: paper
    figures: [fig5_stability]
    tables: [stability]
  - label: Table 1
    shows: How much each estimate varies between replicate series, and the median true Re λ.
    study: paper
    note: >-
      The study's report sets each of the 78 numbers beside ours, with a verdict of its own.
      Table 7.1 of Jost (1998) seems to have the two models' blocks the other way round.
  - label: Preliminary study
    shows: Wrong winners among three responses with three parameters, mentioned in the Discussion.
    study: three_parameter
    tables: [misidentification]
    note: The paper has no figure for it and does not name the responses, so we chose three.
