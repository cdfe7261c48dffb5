title: a refuge for the prey
available_prey: N^3 / (N^2 + N * sheltered + sheltered^2)  # N - sheltered where prey abound
parameters:
  sheltered: {meaning: prey in the refuge, range: [0, usual_prey], typical: 0.2 * usual_prey}
phrase: a refuge for {range} prey
advice: Find how many prey the refuge holds
