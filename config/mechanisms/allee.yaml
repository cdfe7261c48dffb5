title: prey that breed poorly when rare
growth: growth * N / (N + lonely)
parameters:
  lonely: {meaning: abundance that halves the growth, range: [0, usual_prey], typical: 0.05 * usual_prey}
phrase: prey whose growth is halved at an abundance of {range}
advice: Follow cultures of the prey alone from small starts
