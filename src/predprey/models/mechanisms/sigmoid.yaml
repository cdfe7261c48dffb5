title: predators that overlook scarce prey
available_prey: N^2 / (N + scarce)
parameters:
  scarce:
    meaning: prey abundance at which half of them are overlooked
    range: [0, 2 * most_prey]
    typical: 0.5 * usual_prey
phrase: predators that overlook scarce prey, and find half of them at an abundance of {range}
advice: Run feeding trials at low prey densities
