title: prey that cannot be eaten
counted_prey: counted_prey + inedible
parameters:
  inedible:
    meaning: prey that are counted, but cannot be eaten
    range: [0, 1.3 * least_prey]  # the least count may have erred low
    typical: 0.25 * usual_prey
phrase: a stock of {range} prey that cannot be eaten
advice: Find how many of the counted prey are out of the predators' reach
