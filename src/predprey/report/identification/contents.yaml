figures:
  fig1_cross_fits:
    draw: series_figures.cross_fits
    caption: >-
      Figure 1. A good fit does not show that a model is right. Each panel has a true model's first
      series at the highest noise, and a rival model fitted to it as one whole trajectory.
  fig2_two_kinds_of_fit:
    draw: series_figures.two_kinds_of_fit
    caption: >-
      Figure 2. Two ways to fit one series. (a) If all error lies in the counting, one trajectory
      runs through the whole series. (b) If it all lies in the process, each sample is predicted
      from an earlier one, and only the miss at the end of each segment counts.
  fig3_identification:
    draw: distribution_figures.identification
    tables: [fig3_identification, misidentification]
    caption: >-
      Figure 3. The distribution of the correct model's sum of squares over the false model's.
      Series to the right of 1 name the wrong model. Triangles mark β, the 95% quantile.
  fig4_loss_slices:
    draw: series_figures.loss_slices
    caption: >-
      Figure 4. Each loss along one parameter at a time, with the others at their true values, for a
      typical series of the last true model at the highest noise, among those that do not collapse.
      The parameters are the model file's example: for the ratio-dependent model, those of the
      paper's Fig. 4. Curves are shifted to a minimum of zero.
  fig5_stability:
    draw: distribution_figures.stability
    tables: [fig5_stability, stability]
    caption: >-
      Figure 5. Estimated over true stability, the real part of the dominant eigenvalue, from fits
      of the correct model. A curve that passes to the right of the cross overestimates it.
      Triangles mark medians and dots mark means; an arrowhead is a mean beyond the axis. The keys
      count fits whose equilibrium is unstable (included) or not positive (left out).
  fig6_parameters:
    draw: distribution_figures.parameters
    caption: >-
      Figure 6. Estimated over true parameters, from fits of the correct model at the highest noise,
      as in Fig. 2.6 of Jost (1998).
