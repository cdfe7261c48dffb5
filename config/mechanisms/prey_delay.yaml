title: prey that feel their crowding late
growth: lag(growth / N, delay) * N
keeps_meanings: true
parameters:
  delay: {meaning: delay of the prey's growth, range: [0, cycle / 4], typical: 0.05 * cycle}
phrase: a delay of {range}{time_unit} in the prey's growth
advice: Follow a culture of the prey alone, to see whether it overshoots
