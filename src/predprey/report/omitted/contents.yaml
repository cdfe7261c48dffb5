figures:
  by_truth:
    draw: figures.by_truth
    caption: >-
      How often each method is wrong, by the mechanism that the truth has and the models lack, with
      95% intervals. A star marks one that the verdict is not tested against. Left: the wrong model of
      the two fits best, where one is true but for the mechanism. Right: the interval of m misses the
      truth, and the verdict does not say that no model fits.
