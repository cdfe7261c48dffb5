# Every claim of Jost & Arditi (2000) under every choice that the paper leaves open. Each variant
# changes the paper's study in one or two ways, and the report shows them all.
name: robustness
kind: robustness
parameter_sets: 36
damping_bands: [0.05, 0.1, 0.18, 0.25, 0.4]

variants:
  Population:
    Any damping: {damping: any}
    Damping 0.05 to 0.1: {damping: [0.05, 0.1]}
    Damping 0.18 to 0.4: {damping: [0.18, 0.4]}
    Far from saturation: {saturation: [0, 0.5]}
    Near saturation:
      saturation: [0.7, 1]
      parameter_ranges:  # the usual ones hardly hold such a set
        holling2: {a: [0.01, 0.2], mu: [0.5, 4.5]}
    Fivefold predator: {min_predator_variation: 5}  # as in Jost (1998)
    Four times slower:  # the same shapes, so a series gathers more process noise
      parameter_ranges:
        holling2: {r: [0.125, 0.625], a: [0.00025, 0.005], h: [0.2, 2], mu: [0.025, 0.625]}
        ratio_dependent: {r: [0.25, 1.125], a: [0.25, 3.75], h: [0.2, 1], mu: [0.125, 1.125]}
  Noise term:
    # With the baseline, these cross the two terms with two sizes of step.
    Noise by Δt: {noise_term: dt}
    Fine steps: {euler_steps: 10000}  # the same noise, without Euler's error
    Fine steps by Δt: {noise_term: dt, euler_steps: 10000}  # 4.5 times less noise than with 500
    As printed: {noise_term: dt, damping: any}  # the paper sets no floor on the damping
  Optimiser:
    Paper's search: {optimiser: published}
  Aliases:
    Aliases allowed: {aliases: allow}
  Horizon:
    Horizon 1: {horizon: 1}
    Horizon 3: {horizon: 3}
    Horizon by rule: {horizon: auto}
  Duration:
    Peaks of 10%: {min_oscillation: 1.1}
    One oscillation: {oscillations: 1}
    Three oscillations: {oscillations: 3}
    Duration 20: {duration: 20}
