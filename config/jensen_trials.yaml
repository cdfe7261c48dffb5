# Chapter 6 of Jensen's dissertation in silico: 30 Paramecium meet 2, 5 or 10 Didinium. Time is in
# hours. He gives no parameters for these trials. Each truth has 2 predators eat his 2.6 prey each in
# an hour, and the handling time is our assumption.
name: jensen_trials
kind: trial_design
truths:
  - {model: holling2, parameters: {a: 0.2, h: 0.2}}
  - {model: hassell_varley2, parameters: {a: 0.28, h: 0.2, m: 0.5}}
  - {model: ratio_dependent, parameters: {a: 0.4, h: 0.2}}
designs:
  - {name: "his, 30 min", offered: [30], predators: [2, 5, 10], duration: 0.5, replicates: 32}
  - {name: "his, 60 min", offered: [30], predators: [2, 5, 10], duration: 1, replicates: 60}
  - {name: "his, 120 min", offered: [30], predators: [2, 5, 10], duration: 2, replicates: 48}
  # Ours vary the prey too.
  - {name: small, offered: [10, 30, 60, 120], predators: [2, 5, 10], duration: 1, replicates: 2}
  - {name: medium, offered: [10, 30, 60, 120], predators: [2, 5, 10], duration: 1, replicates: 15}
  - {name: large, offered: [10, 30, 60, 120], predators: [2, 5, 10], duration: 1, replicates: 60}
rate_cv: 0.3
experiments: 40
