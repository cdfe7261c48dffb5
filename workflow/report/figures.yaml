# The figures of each kind of study. Each is drawn from its `tables`, or else that of its own name.
identification:
  fig1_cross_fits:
    caption: >-
      Figure 1. A good fit does not show that a model is right. Each panel has a true model's
      first series at the highest noise, and a rival model fitted to it as one whole trajectory.
  fig2_two_kinds_of_fit:
    caption: >-
      Figure 2. Two ways to fit one series. (a) If all error lies in the counting, one trajectory
      runs through the whole series. (b) If it all lies in the process, each sample is predicted
      from an earlier one, and only the miss at the end of each segment counts.
  fig3_identification:
    tables: [fig3_identification, misidentification]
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
    tables: [fig5_stability, stability]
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
gradient:
  fig1_series:
    caption: Figure 1. The counts, and the smoothing splines that give their slopes.
  slope_trial:
    caption: >-
      The smoother on a known cycle that has each series' period, swing, size, times and counting
      errors. Points on the line are exact.
  fig2_prey_growth:
    caption: >-
      Figure 2. The prey alone, and its growth rate against its abundance some time before. The
      line is the logistic growth that gives r and K.
  fig3_conversion:
    caption: >-
      Figure 3. The predator's growth rate against its consumption, at the observed abundances.
      Each is a smooth surface over both abundances, from its own equation alone. Linear conversion
      gives the straight line. The dashed one is the best parabola.
  fig4_responses:
    caption: >-
      Figure 4. The functional response as a monotone spline and as Hassell-Varley II. Each time
      gives two points: one from the prey's equation and one from the predator's.
dynamics:
  portraits:
    caption: >-
      The positive equilibrium over two parameters, after Figs. 4.3 and 2.4 of Jost (1998). Where
      hatched, both species can die out together. A heavy line encloses stable biological control.
  phase_planes:
    caption: >-
      Isoclines, three paths, and the fate of every start. A filled point is a stable equilibrium,
      and an open one is unstable or neutral.
  sweeps:
    caption: >-
      The equilibrium as one parameter changes: solid where stable, dotted where not. Bands span
      the long-run swings from a start near it.
  trajectories:
    caption: Solutions without noise.
  outcomes:
    caption: >-
      The outcomes of runs with whole individuals. A cell mixes the colours in the shares of its
      runs. These colours differ in lightness, and so serve any colour vision.
  outcomes_rgb:
    tables: [outcomes]
    caption: The same maps in Jensen's mix of red, green and blue.
  enrichment:
    caption: >-
      The mean numbers at the end of a run, with a band of one standard deviation, from the first
      start and without removal. A run ends when either species is lost.
  depletion:
    caption: >-
      The exponent m that a feeding trial seems to show if eaten prey are not replaced, and the
      analysis ignores that. The true response is Beddington-DeAngelis with interference i.
