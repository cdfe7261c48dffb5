title: predator deaths that rise with crowding
deaths: deaths + crowding * P^2
like_interference: the predators limit their own numbers
parameters:
  crowding:
    meaning: further death rate for each predator present
    range: [0, 20 / (cycle * usual_predator)]
    typical: 1 / (cycle * usual_predator)
phrase: a predator death rate that rises by {range} for each predator present
advice: Measure how starved predators die at several densities
