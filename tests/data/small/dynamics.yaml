kind: dynamics
trajectories: [{model: mine.yaml, duration: 10}]
outcome_maps: [{model: mine.yaml, x: mu, x_range: [0.8, 2], y: K, y_range: [500, 600]}]
cells: [2, 2]
replicates: 4
curve_replicates: 2
duration: 3
