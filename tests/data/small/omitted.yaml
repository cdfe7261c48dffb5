kind: omitted
true_mechanisms: [inedible]
mechanisms: [inedible]
exponents: [1]
parameter_sets: 1
plain_sets: 1
samples: 14
losses: [process]
