title: a lag in the predator's births
births: lag(births, tau)
parameters:
  tau: {meaning: time from feeding to birth, range: [0, cycle / 4], typical: 0.08 * cycle}
phrase: a lag of {range}{time_unit}
advice: Measure the time from feeding to birth
