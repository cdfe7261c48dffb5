attachments: [result.json]
figures:
  fits:
    draw: figures.fits
    tables: [curves]
    for_each_series: true
    caption: >-
      The counts and each model's fit. The solid line and its 95% band are the true abundances as
      the state_space fit sees them. The dashed line is the observation fit, which allows no process
      noise.
  residuals:
    draw: figures.residuals
    tables: [residuals, curves]
    for_each_series: true
    caption: >-
      Count less prediction. If a model is right, its state_space errors show no pattern, and most
      lie within 2 standard deviations.
  calibration:
    draw: figures.calibration
    tables: [simulations, verdicts]
    for_each_series: true
    needs: simulations
    caption: >-
      Each fitted model was simulated with its estimated noises, at your times and with your gaps,
      and all were refitted. The further your data lie to the right of a rival's simulations, the
      surer the verdict.
