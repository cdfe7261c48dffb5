$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  noise_kinds:
    description: a list of any of both, process and observation
    type: array
    minItems: 1
    uniqueItems: true
    items: {enum: [both, process, observation]}
    default: [both, process, observation]
