kind: trial_design
experiments: 1
truths: [{model: holling2, parameters: {a: 0.2, h: 0.2}}]
