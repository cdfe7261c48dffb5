kind: everything
studies: [paper, table_8_4]
changes:
  paper: {parameter_sets: 1, replicates: 2, samples: 12, effort: low, noise_levels: [0.1], losses: [process]}
