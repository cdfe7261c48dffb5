figures:
  winners:
    draw: figures.winners
    caption: >-
      Which model wins as the true exponent m rises, with 95% intervals. Above, only the paper's two
      models compete. Below, the wider Hassell-Varley II joins them, and AICc charges it for its extra parameter.
      At m = 0 and m = 1 it has no need of that parameter, so its wins there are false alarms.
  exponent:
    draw: figures.exponent
    caption: >-
      The estimates of m: their median, and bars that hold the middle 90%. The grey line is the
      truth. An estimate cannot be under 0.
