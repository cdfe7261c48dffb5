title: a juvenile stage
hidden:
  J: {equation: births - J / maturation, start: births * maturation}
births: J / maturation
parameters:
  maturation: {meaning: mean time as a juvenile, range: [cycle / 100, cycle / 2], typical: 0.1 * cycle}
phrase: a juvenile stage of {range}{time_unit}
advice: Measure the time from birth to feeding
