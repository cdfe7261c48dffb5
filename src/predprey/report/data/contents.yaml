attachments: [result.json, methods.md]
figures:
  interference:
    draw: interference_figures.interference
    tables: [verdicts, special_cases]
    for_each_series: true
    caption: The bar holds the values that your data allow, at 95% unless you gave a level.
  fits:
    draw: figures.fits
    tables: [curves, predictions, simulated_runs, verdicts]
    for_each_series: true
    caption: >-
      "Next count" is each count as predicted from the earlier ones, with a band that should hold
      95% of them. A wide band, or a line that only trails the counts, means that the model predicts
      little. Runs "simulated" from the fit drift out of step, but should swing as far and as fast
      as the counts.
  other_fits:
    draw: figures.other_fits
    tables: [curves, predictions, simulated_runs, verdicts]
    for_each_series: true
    needs: has_rivals
    caption: The other models, drawn as in the first figure.
  response:
    draw: response_figures.response
    for_each_series: true
    caption: >-
      The fitted functional response, at the 10%, 50% and 90% points of the predator's abundance. A
      line is thin among prey abundances that did not occur with such predators. Lines are the best
      fit, and bands are pointwise, by the rule of the intervals. Both are inferred from the dynamics, and
      assume that the model is right, with any one of the mechanisms that were tried.
  phase_plane:
    draw: response_figures.phase_plane
    for_each_series: true
    caption: >-
      The counts and their fitted path, from the square. A species stops growing on its isocline,
      which is not drawn where animals were taken out or put in.
      Faint isoclines are draws from the posterior. The path is steered by the counts, so its
      closeness to them is no test of the model.
  profile:
    draw: response_figures.profile
    tables: [profile, special_cases]
    for_each_series: true
    caption: >-
      How much worse the best fit is with the parameter held at each value, averaged over any
      mechanisms. The test rules out values above the dashed line. A step in the curve is a change
      from one optimum to another.
  diagnostics:
    draw: diagnostic_figures.diagnostics
    tables: [residuals, autocorrelation, quantiles, curves, verdicts]
    for_each_series: true
    caption: >-
      The errors of the next count's prediction, in standard deviations. If the model is right, (a)
      they show no pattern, (b) 19 in 20 autocorrelations lie in the band, and (c) their quantiles
      follow the line.
  mechanisms:
    draw: interference_figures.mechanisms
    tables: [mechanisms, verdicts, special_cases]
    for_each_series: true
    needs: weighs_mechanisms
    caption: >-
      The wider model's parameter and its interval, with each mechanism added, and that mechanism's
      weight. The shaded band is the verdict's interval, to which each contributes by its weight.
      Open marks have a weight of under 1%.
  forecast:
    draw: figures.forecast
    tables: [curves, forecast]
    for_each_series: true
    needs: forecast
    caption: >-
      The true abundances as fitted, and their forecast. Its 95% band holds the uncertainty of the
      parameters and of the last state, and the process noise to come, but no counting error. It
      allows for the mechanisms that were tried, and for no others. Past the last row, inputs keep their last value, and nothing
      more is removed.
  residuals:
    draw: diagnostic_figures.residuals
    tables: [residuals, curves]
    for_each_series: true
    caption: Count less prediction, for each model and loss.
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
