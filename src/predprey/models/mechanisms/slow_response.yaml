title: predators that adjust slowly to their food
births: lag(births / P, response_time) * P  # as in Jost & Ellner (2000)
keeps_meanings: true
parameters:
  response_time:
    meaning: time that a predator's birth rate takes to follow its food
    range: [0, cycle / 4]
    typical: 0.08 * cycle
phrase: predators that take {range}{time_unit} to adjust to their food
advice: Measure how soon the predators' growth follows a change in their food
