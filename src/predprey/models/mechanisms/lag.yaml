title: a lag in the predator's births
births: lag(births, tau)
needs_no_removal: true  # which would dilute the culture, but not its earlier births
parameters:
  tau: {meaning: time from feeding to birth, range: [0, cycle / 4], typical: 0.08 * cycle}
phrase: a lag of {range}{time_unit}
advice: Measure the time from feeding to birth
