$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  url: {description: a web address of Veilleux's file, type: string, pattern: '^(https?://.+)?$', default: ""}
  sha256: {description: 64 hexadecimal digits, type: string, pattern: '^([0-9a-fA-F]{64})?$', default: ""}
  prey_alone: {description: the path of a file, type: string, default: ""}
  prey_delay: {description: a time of 0 or more, type: number, minimum: 0, default: 0}
  longest_delay:
    description: auto or a time of 0 or more
    type: [number, string]
    minimum: 0
    pattern: ^auto$
    default: auto
  count_errors:
    description: two numbers above 0, for the prey and the predator
    type: array
    maxItems: 2
    not: {minItems: 1, maxItems: 1}
    items: {type: number, exclusiveMinimum: 0}
    default: []
  smoothing:
    {description: gcv or a number of 0 or more, type: [number, string], minimum: 0, pattern: ^gcv$, default: gcv}
  other_smoothings:
    description: a list of different numbers of 0 or more
    type: array
    uniqueItems: true
    items: {type: number, minimum: 0}
    default: [0, 0.03, 0.3]
  models:
    description: a list of different catalogue names or model files
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
    default:
      [holling1, holling2, holling3, ivlev, ratio_dependent, ratio_dependent3, hassell_varley1,
       holling_tanner, hassell_varley2, deangelis_beddington, crowley_martin, watt, leslie_beddington]
  resamples:
    {description: a whole number from 19 to 100000, type: integer, minimum: 19, maximum: 100000, default: 1000}
