title: a slow change in the prey's growth
growth: growth * exp(trend * cos(pi * elapsed) + bend * cos(2 * pi * elapsed))
keeps_meanings: true  # they are those of the usual growth
parameters:
  trend: {meaning: log of the early growth over the usual, range: [-1.5, 1.5], typical: 0.12}
  bend: {meaning: log of the growth at both ends over the usual, range: [-1.5, 1.5], typical: -0.06}
phrase: a slow change in the prey's growth, such as a season
advice: Follow a culture of the prey alone, to see whether its growth changes
