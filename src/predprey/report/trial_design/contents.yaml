figures:
  outcomes:
    draw: figures.outcomes
    caption: >-
      What each design makes of each truth, with 95% intervals of the Monte Carlo error. (a) How
      often another response fits best. (b) The median error of m. (c) The same where depletion is
      ignored, as if the prey had stayed at the number offered.
