$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  species:
    {description: a list of columns' names or numbers, type: array, items: {type: string}, default: []}
  season:
    description: 'two days of the year, such as ["03-01", "10-31"]'
    type: array
    maxItems: 2
    not: {minItems: 1, maxItems: 1}
    items: {type: string, pattern: '^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$'}
    default: []
  joint: {description: true or false, type: boolean, default: false}
  models:
    description: a list of two or more different catalogue names or model files
    type: array
    minItems: 2
    uniqueItems: true
    items: {type: string}
    default: [holling2, ratio_dependent]
  losses:
    description: a list of different losses
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
    default: [observation, process, observation_laplace, process_laplace, state_space]
  horizon:
    description: auto or a whole number of 1 or more
    type: [integer, string]
    minimum: 1
    pattern: ^auto$
    default: auto
  bounds:
    description: "pairs by parameter, such as {e: [0.001, 1]}"
    type: object
    additionalProperties: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
    default: {}
  aliases: {description: exclude or allow, enum: [exclude, allow], default: exclude}
  effort:
    description: low, default, high, or a number above 0 and up to 1000
    type: [number, string]
    exclusiveMinimum: 0
    maximum: 1000
    pattern: ^(low|default|high)$
    default: high
  resamples: &count
    {description: a whole number from 0 to 100000, type: integer, minimum: 0, maximum: 100000, default: 50}
  simulations: {<<: *count, default: 200}
  published: {description: the path of a CSV file, type: string, default: ""}
