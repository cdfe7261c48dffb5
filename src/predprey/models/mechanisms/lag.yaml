title: a delay from meal to birth
births: lag(births, tau)
needs_no_removal: true  # which would dilute the culture, but not its earlier births
keeps_meanings: true
parameters:
  tau: {meaning: time from feeding to birth, range: [0, cycle / 4], typical: 0.08 * cycle}
phrase: a delay of {range}{time_unit} from meal to birth
advice: Measure the time from feeding to birth
