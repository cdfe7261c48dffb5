# The keys of a simulation study. config/config.yaml holds their defaults.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  true_models: &models
    description: a list of different catalogue names or model files
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
  fitted_models: *models
  parameter_sets: &count
    {description: a whole number of 1 or more, type: integer, minimum: 1}
  replicates: *count
  samples: {description: a whole number from 4 to 10000, type: integer, minimum: 4, maximum: 10000}
  noise_levels:
    description: a list of different numbers above 0 and up to 1, such as [0.05, 0.1]
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, exclusiveMinimum: 0, maximum: 1}
  losses:
    description: a list of different losses
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
  horizon: &auto_or_count
    description: auto or a whole number of 1 or more
    type: [integer, string]
    minimum: 1
    pattern: ^auto$
  bounds:
    description: "pairs by parameter, such as {e: [0.001, 1]}"
    type: object
    additionalProperties: &pair
      {type: array, minItems: 2, maxItems: 2, items: {type: number}}
  known_noise:
    description: a list of process_noise, observation_cv, both or neither
    type: array
    uniqueItems: true
    items: {enum: [process_noise, observation_cv]}
  optimiser: {description: default or published, enum: [default, published]}
  aliases: {description: exclude or allow, enum: [exclude, allow]}
  effort:
    description: low, default, high, or a number above 0 and up to 1000
    type: [number, string]
    exclusiveMinimum: 0
    maximum: 1000
    pattern: ^(low|default|high)$
  parameter_ranges:
    description: "ranges or values by model and parameter, such as {holling2: {r: [0.5, 2], K: 900}}"
    type: object
    additionalProperties:
      type: object
      additionalProperties: {<<: *pair, type: [array, number]}
  dynamics: {description: "stable_focus, limit_cycle or any", enum: [stable_focus, limit_cycle, any]}
  duration:
    description: auto or a time above 0
    type: [number, string]
    exclusiveMinimum: 0
    pattern: ^auto$
  start_below_equilibrium:
    <<: *pair
    description: two positive factors, such as [2, 10]
    items: {type: number, exclusiveMinimum: 0}
  max_equilibrium_ratio: &factor
    {description: a number of 1 or more, type: number, minimum: 1}
  oscillations: {description: a whole number from 1 to 100, type: integer, minimum: 1, maximum: 100}
  min_oscillation: *factor
  min_predator_variation: *factor
  euler_steps:
    description: a whole number from 20 to 1000000
    type: integer
    minimum: 20
    maximum: 1000000
  noise_term: {description: sqrt_dt or dt, enum: [sqrt_dt, dt]}
  batch_size: *auto_or_count
  max_fits: *count
