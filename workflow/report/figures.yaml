# The figures of each kind of study. Each is drawn from the table of its own name, and any `tables`.
identification:
  fig1_cross_fits:
    caption: >-
      Figure 1. A good fit does not show that a model is right. Each panel has a true model's
      first series at the highest noise, and a rival model fitted to it as one whole trajectory. A
      curve that cycles between the samples is an alias: it has the lowest loss found, but the
      samples cannot show it.
  fig2_two_kinds_of_fit:
    caption: >-
      Figure 2. Two ways to fit one series. (a) If all error lies in the counting, one trajectory
      runs through the whole series. (b) If it all lies in the process, each sample is predicted
      from an earlier one, and only the miss at the end of each segment counts.
  fig3_identification:
    tables: [misidentification]
    caption: >-
      Figure 3. The distribution of the correct model's sum of squares over the false model's.
      Series to the right of 1 name the wrong model. Triangles mark β, the 95% quantile.
  fig4_loss_slices:
    caption: >-
      Figure 4. Each loss along one parameter at a time, with the others at their true values, for
      a typical series of the last true model at the highest noise, among those that do not
      collapse. The parameters are the model file's example: for the ratio-dependent model, those
      of the paper's Fig. 4. Curves are shifted to a minimum of zero.
  fig5_stability:
    tables: [stability]
    caption: >-
      Figure 5. Estimated over true stability, the real part of the dominant eigenvalue, from fits
      of the correct model. A curve that passes to the right of the cross overestimates it.
      Triangles mark medians and dots mark means; an arrowhead is a mean beyond the axis. The keys
      count fits whose equilibrium is unstable (included) or not positive (left out).
  fig6_parameters:
    caption: >-
      Figure 6. Estimated over true parameters, from fits of the correct model at the highest
      noise, as in Fig. 2.6 of Jost (1998).
losses:
  loss_comparison:
    caption: >-
      Each loss on the same series, with 95% intervals. Lower is better in every panel. An error
      is the factor between estimate and truth, in the median fit of the correct model.
design:
  design_maps:
    caption: >-
      The chance of naming the right model, in percent, with its lower 95% confidence limit in
      brackets. A framed cell meets the target by that limit. Other factors are at the baseline.
  design_precision:
    caption: >-
      The factor between estimate and truth in the median fit of the correct model, as one factor
      leaves the baseline. Bands are 95% intervals. An estimate on a bound counts at that bound.
data: {}  # its page draws the figures of each series
