figures:
  fig1_series:
    draw: figures.series
    caption: >-
      Figure 1. The counts, and the smoothing splines that give their slopes.
  trajectory:
    draw: figures.trajectory
    for_each_series: true  # only Veilleux's 11a has one
    caption: >-
      Figure 1a. The DeAngelis-Beddington model without delays, with the parameters that Jost &
      Ellner print and a fitted start, and with all of them refitted from there. On the right, the
      smoother's slopes in one trial on the printed trajectory, counted with Veilleux's errors.
  slope_trial:
    draw: figures.slope_trial
    caption: >-
      The smoother on a known cycle that has each series' period, swing, size, times and counting
      errors. Points on the line are exact.
  fig2_prey_growth:
    draw: figures.prey_growth
    caption: >-
      Figure 2. The prey alone, and its growth rate against its abundance some time before. The line
      is the logistic growth that gives r and K.
  fig3_conversion:
    draw: figures.conversion
    caption: >-
      Figure 3. The predator's growth rate against its consumption, at the observed abundances. Each
      is a smooth surface over both abundances, from its own equation alone. Linear conversion gives
      the straight line. The dashed one is the best parabola.
  fig4_responses:
    draw: figures.responses
    caption: >-
      Figure 4. The functional response as a monotone spline and as Hassell-Varley II. Each time
      gives two points: one from the prey's equation and one from the predator's.
