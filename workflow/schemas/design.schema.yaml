$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  losses:
    description: a list of different losses
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
    default: [state_space]
  duration_factor:
    {description: a number from 0.01 to 100, type: number, minimum: 0.01, maximum: 100, default: 1}
  observation_cv: &noise
    {description: a number from 0 to 1, type: number, minimum: 0, maximum: 1, default: 0.1}
  process_noise: *noise
  perturbation:
    description: auto or a factor above 0
    type: [number, string]
    exclusiveMinimum: 0
    pattern: ^auto$
    default: auto
  cultures:
    {description: a whole number from 1 to 30, type: integer, minimum: 1, maximum: 30, default: 1}
  sweep:
    description: "lists of different values by factor, such as {samples: [10, 20], cultures: [1, 3]}"
    type: object
    additionalProperties:
      {type: array, maxItems: 20, uniqueItems: true, items: {type: number}}
    default: {}
  maps:
    description: "auto, or pairs of swept factors, such as [[samples, cultures]]"
    type: [array, string]
    pattern: ^auto$
    items: {type: array, minItems: 2, maxItems: 2, uniqueItems: true, items: {type: string}}
    default: auto
  target:
    description: a share above 0 and below 1, such as 0.95
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
    default: 0.95
