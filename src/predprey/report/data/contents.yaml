attachments: [result.json]
figures:
  fits:
    draw: figures.fits
    tables: [curves, predictions, simulated_runs]
    for_each_series: true
    caption: >-
      The counts beside each model's state_space fit. Left: each count as predicted from the earlier
      ones, with a band that should hold 95% of them. A wide band, or a line that only trails the
      counts, means that the model predicts little. Right: runs simulated from the fit, with its
      process noise. They drift out of step, but should swing as far and as fast as the counts.
      At most six runs are shown.
  mechanisms:
    draw: figures.mechanisms
    tables: [mechanisms, verdicts, special_cases]
    for_each_series: true
    needs: tried_mechanisms
    caption: >-
      The wider model's parameter and its interval, with each mechanism added. The shaded band is
      the verdict's interval, which takes in the plain one and that of every mechanism that the data
      allow. Open marks are fits that are far worse than the best.
  forecast:
    draw: figures.forecast
    tables: [curves, forecast]
    for_each_series: true
    needs: forecast
    caption: >-
      The true abundances as fitted, and their forecast. Its 95% band holds the uncertainty of the
      parameters and of the last state, and the process noise to come, but no counting error. It
      assumes that the model is right. Past the last row, inputs keep their last value, and nothing
      more is removed.
  residuals:
    draw: figures.residuals
    tables: [residuals, curves]
    for_each_series: true
    caption: >-
      Count less prediction. If a model is right, its state_space errors show no pattern, and most
      lie within 2 standard deviations.
  priors:
    draw: figures.priors
    tables: [parameters, draws]
    for_each_series: true
    needs: has_priors
    caption: >-
      Each of your priors, beside draws from its posterior. Where the two are alike, the data add
      little to what you knew.
  calibration:
    draw: figures.calibration
    tables: [simulations, verdicts]
    for_each_series: true
    needs: calibrates
    caption: >-
      Each fitted model was simulated with its estimated noises, at your times and with your gaps,
      and all were refitted. The further your data lie to the right of a rival's simulations, the
      surer the verdict.
  trajectories:
    draw: published_figures.trajectories
    tables: [curves]
    needs: published
    caption: >-
      The counts of each series, with each model's observation-error fit: one trajectory, by least
      squares on the logs. At most 24 series are shown.
  windows:
    draw: published_figures.windows
    tables: [window_winners]
    needs: other_seasons
    caption: >-
      The winner of each series in each season, whether significant or not. The study's own season
      comes first, after any published winner. A row of like marks means that the season does not
      matter.
