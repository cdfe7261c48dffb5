attachments: [result.json, methods.md]
figures:
  fits:
    draw: figures.fits
    tables: [trials, curves]
    for_each_series: true
    caption: >-
      The prey eaten in each trial, for each of its predators, with the fitted mean and its band.
      If there are controls, it shows all the prey that vanished, eaten or not. If the prey
      multiply, it shows those left.
      The curves allow for any depletion. Where numbers of predators are grouped, a curve is that of
      its group's median. Where durations vary freely, counts are scaled to the median one.
  response:
    draw: figures.response
    tables: [trials, curves]
    for_each_series: true
    caption: >-
      The functional response behind that fit: what one predator eats in a unit of time while the
      prey stay at this number. The band is pointwise, and assumes that the response is right.
  profile:
    draw: figures.profile
    tables: [profile, special_cases]
    for_each_series: true
    caption: >-
      How much worse the best fit is with the exponent held at each value. The test rules out
      values above the dashed line.
  residuals:
    draw: figures.residuals
    tables: [residuals, verdicts]
    for_each_series: true
    caption: >-
      Eaten less expected, in standard deviations that include any extra scatter. If the response is
      right they show no pattern, and most lie within 2.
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
      Your trials were simulated from each fitted response, with its scatter, and all were refitted.
      The further your data lie to the right of a rival's simulations, the surer the verdict.
