title: a lag in each predator's birth rate
births: lag(births / P, tau) * P  # as in Jost & Ellner (2000)
parameters:
  tau: {meaning: time from feeding to birth, range: [0, cycle / 4], typical: 0.08 * cycle}
phrase: a lag of {range}{time_unit} in each predator's birth rate
advice: Measure the time from feeding to birth
