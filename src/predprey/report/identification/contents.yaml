figures:
  fig1_cross_fits:
    draw: series_figures.cross_fits
    caption: >-
      Figure 1. A good fit does not show that a model is right. Each panel has a series at the
      highest noise, and a rival model fitted to it as one whole trajectory. Of all the true model's
      series at that noise, it is the one that the rival fits with the median misfit.
  fig2_two_kinds_of_fit:
    draw: series_figures.two_kinds_of_fit
    caption: >-
      Figure 2. Two ways to fit one series. (a) If all error lies in the counting, one trajectory
      runs through the whole series. (b) If it all lies in the process, each sample is predicted
      from an earlier one, and only the miss at the end of each segment counts. Overlapping
      segments count too, but are not drawn. The series is the first true model's with the median
      misfit, at the highest noise.
  fig3_identification:
    draw: distribution_figures.identification
    tables: [fig3_identification, misidentification]
    caption: >-
      Figure 3. The distribution of the correct model's sum of squares over the false model's.
      Series to the right of 1 name the wrong model. The thin lines lead from the 95% level to β.
      X²ω is the observation loss, and X²ν the process loss. The paper has no CB₁ at its high noise.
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
      Fits whose equilibrium is unstable are included, and those without a positive one left out.
  fig6_parameters:
    draw: distribution_figures.parameters
    caption: >-
      Figure 6. Estimated over true parameters, from fits of the correct model at the highest noise,
      as in Fig. 2.6 of Jost (1998).
