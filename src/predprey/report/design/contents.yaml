figures:
  design_maps:
    draw: figures.design_maps
    caption: >-
      The chance of a verdict that is confident and right, in percent, with its lower 95%
      confidence limit in brackets. A framed cell meets the target by that limit. Other factors are
      at the baseline.
  design_precision:
    draw: figures.design_precision
    caption: >-
      The factor between estimate and truth in the median fit of the correct model, as one factor
      leaves the baseline. Bands are 95% intervals. An estimate on a bound counts at that bound.
