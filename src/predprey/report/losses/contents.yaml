figures:
  loss_comparison:
    draw: figures.loss_comparison
    caption: >-
      Each loss on the same series, with 95% intervals. Lower is better in every panel. An error is
      the factor between estimate and truth, in the median fit of the correct model.
