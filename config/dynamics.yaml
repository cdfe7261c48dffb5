# What the models do, in the cases of Jost (1998), Kuang (2002) and Jensen. docs/dynamics.md shows
# how to map a model of your own.
name: dynamics
kind: dynamics
scorecard: true

# With h = e = 1, the thesis's R and Q are r and mu. Its C is K where a = 1, and its S is a.
portraits:
  - {model: holling2, title: "Prey-dependent, R = 0.5", x: mu, x_range: [0.01, 1.05], y: K,
     y_range: [0.05, 10], values: &unit {r: 0.5, K: 1, a: 1, h: 1, e: 1, mu: 0.5, N0: 1, P0: 1}}
  - {model: ratio_dependent, title: "Ratio-dependent, R = 0.5", x: mu, x_range: [0.01, 1.05], y: a,
     y_range: [0.02, 5], values: *unit}
  - {model: holling2, title: "Prey-dependent, Q = 0.5", x: r, x_range: [0.02, 10], y: K,
     y_range: [0.05, 10], values: *unit}
  - {model: ratio_dependent, title: "Ratio-dependent, Q = 0.5", x: r, x_range: [0.02, 2], y: a,
     y_range: [0.02, 4], values: *unit}
  - {model: ratio_dependent, title: "Biological control, Q = 0.5", x: r, x_range: [0.02, 1], y: a,
     y_range: [0.02, 2], values: *unit, control: 0.2}

phase_planes:
  - {model: holling2}
  - model: ratio_dependent
    title: Ratio-dependent, S = 1.0
    values: &chapter_5 {r: 0.5, K: 1, a: 1.0, h: 1, e: 1, mu: 0.79, N0: 0.3, P0: 0.11}
    <<: &basins {window: [1, 0.3], duration: 4000}
  - model: ratio_dependent
    title: Ratio-dependent, S = 1.66
    values: {<<: *chapter_5, a: 1.66}
    <<: *basins
  - model: ratio_dependent
    title: Ratio-dependent, S = 1.78
    values: {<<: *chapter_5, a: 1.78}
    <<: *basins
  - model: ratio_dependent
    title: Ratio-dependent, S = 1.85
    values: {<<: *chapter_5, a: 1.85}
    <<: *basins
  - model: ratio_dependent
    title: Ratio-dependent, S = 3.0
    values: {<<: *chapter_5, a: 3.0}
    <<: *basins
  - model: ratio_dependent
    title: The same, Q = 0.3, S = 0.4
    values: {<<: *chapter_5, mu: 0.3, a: 0.4}
    window: [1.2, 1.2]
  - {model: deangelis_beddington}
  - {model: monod_chemostat, window: [110, 70]}
  - {model: models/beddington_chemostat.yaml, window: [110, 70]}
  - {model: contois_chemostat, window: [110, 70]}

sweeps:
  - {model: holling2, x: K, x_range: [200, 2500]}
  - {model: ratio_dependent, x: K, x_range: [200, 2500]}
  - {model: monod_chemostat, x: S_in, x_range: [15, 200]}
  - {model: contois_chemostat, x: S_in, x_range: [15, 200]}

trajectories:
  - {model: holling2, title: "Prey-dependent, K = 700", values: {K: 700}, duration: 50}
  - {model: holling2, title: "Prey-dependent, K = 1400", values: {K: 1400}, duration: 50}
  - {model: ratio_dependent, title: "Ratio-dependent, K = 700", values: {K: 700}, duration: 80}
  - {model: ratio_dependent, title: "Ratio-dependent, K = 1400", values: {K: 1400}, duration: 80}
  - {model: models/seasonal_prey.yaml, duration: 150}
  - {model: models/seasonal_ratio.yaml, duration: 150}
  - {model: food_chain, values: {N0: 50, P0: 5, C0: 2}, duration: 80}
  - {model: food_chain_ratio, values: {N0: 50, P0: 5, C0: 2}, duration: 80}
  - {model: edible_inedible, duration: 60}
  - {model: edible_inedible_ratio, duration: 60}
  - {model: kuang_chain, duration: 60}
  - {model: two_predators, duration: 60}
  - {model: two_predators_beddington, duration: 60}
  - {model: two_prey, duration: 60}
  - {model: two_prey_beddington, duration: 60}
  # Within the stable spirals, near their border with the cycles and near that with the nodes.
  - {model: holling2, title: "Prey-dependent, C = 2.8", duration: 200,
     values: {<<: *unit, K: 2.8, N0: 0.1, P0: 0.05}}
  - {model: holling2, title: "Prey-dependent, C = 1.5", duration: 200,
     values: {<<: *unit, K: 1.5, N0: 0.1, P0: 0.05}}
  - {model: ratio_dependent, title: "Ratio-dependent, S = 1.7", duration: 200,
     values: {<<: *chapter_5, a: 1.7, N0: 0.1, P0: 0.01}}
  - {model: ratio_dependent, title: "Ratio-dependent, S = 1.0", duration: 200,
     values: {<<: *chapter_5, N0: 0.1, P0: 0.01}}

food_chains:
  - {model: models/chains/prey_chain2.yaml, <<: &supply {x: F, x_range: [2, 20]}}
  - {model: models/chains/prey_chain3.yaml, <<: *supply}
  - {model: models/chains/prey_chain4.yaml, <<: *supply}
  - {model: models/chains/prey_chain5.yaml, <<: *supply}
  - {model: models/chains/ratio_chain2.yaml, <<: *supply}
  - {model: models/chains/ratio_chain3.yaml, <<: *supply}
  - {model: models/chains/ratio_chain4.yaml, <<: *supply}
  - {model: models/chains/ratio_chain5.yaml, <<: *supply}
  - {model: models/chains/crowded_top.yaml, x: F, x_range: [2, 150]}

growth_curves:
  - {model: holling2, title: Logistic growth, values: *unit}
  - {model: models/weak_allee.yaml}
  - {model: models/strong_allee.yaml}

isoclines:
  - {model: hassell_varley2, x: m, levels: [0, 0.25, 0.5, 0.75, 1], values: *unit, window: [3, 3]}

transitions: [{model: food_chain}, {model: food_chain_ratio}]

examinations:
  - {model: holling2}
  - {model: ratio_dependent}
  - {model: deangelis_beddington}
  - {model: hassell_varley2}
  - {model: models/kuang/prey_saturating_apart.yaml}
  - {model: models/kuang/prey_saturating_together.yaml}
  - {model: models/kuang/patches_saturating_apart.yaml}
  - {model: two_patches}
  - {model: models/kuang/phage.yaml}
  - {model: models/kuang/phage_crowded.yaml}
  - {model: kuang_chain}
  - {model: two_predators}
  - {model: two_predators_beddington}
  - {model: two_prey}
  - {model: two_prey_beddington}

rivals:
  - {model: holling2, rival: ratio_dependent}
  - {model: ratio_dependent, rival: holling2}
  # A control: this rival contains the model, so the search must find no gap.
  - {model: ratio_dependent, rival: hassell_varley2}

# The thesis gives no parameters for these. They are the catalogue's, over two and a half cycles.
weighted_fits:
  - {model: holling2, duration: 22}
expectations:
  - {model: holling2, duration: 22, replicates: 10000}
  - {model: ratio_dependent, duration: 54, replicates: 10000}

outcome_maps:
  - {model: models/bd.yaml, x: r, x_range: [0.25, 6], y: interference, y_range: [0, 5]}
  - {model: models/hvh.yaml, x: r, x_range: [0.25, 6], y: interference, y_range: [0, 1]}
starts: [[90, 35], [90, 100], [300, 35], [300, 100]]
removals: [0, 0.5]
removal_starts: [[300, 35]]
waiting: mean

depletion:
  a: 0.015
  h: 0.0392
  interference: [0, 1, 5]
  prey: [30, 90, 300]
  predators: [10, 35, 100]
  intervals: [0.0035, 4]  # days: from five minutes
