$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  positive: &positive {type: number, exclusiveMinimum: 0}
  pair: &pair {type: array, minItems: 2, maxItems: 2, items: {type: number}}
  counts: &counts {type: array, minItems: 2, uniqueItems: true, items: *positive}
  case: &case
    model: {type: string}
    title: {type: string, maxLength: 60}
    values: {type: object, additionalProperties: {type: number}}
  line: &line {<<: *case, x: {type: string}, x_range: *pair}
  plane: &plane {<<: *line, y: {type: string}, y_range: *pair}
  cases: &cases {type: array, maxItems: 40, default: []}
  entry: &entry {type: object, additionalProperties: false, required: [model]}
type: object
properties:
  portraits:
    <<: *cases
    description: a list of entries with model, x and y, and any of x_range, y_range, values, title and control
    items: {<<: *entry, required: [model, x, y], properties: {<<: *plane, control: *positive}}
  phase_planes:
    <<: *cases
    description: a list of entries with model, and any of values, title, duration and window
    items:
      <<: *entry
      properties: {<<: *case, duration: *positive, window: {<<: *pair, items: *positive}}
  sweeps:
    <<: *cases
    description: a list of entries with model and x, and any of x_range, values, title and duration
    items: {<<: *entry, required: [model, x], properties: {<<: *line, duration: *positive}}
  trajectories:
    <<: *cases
    description: a list of entries with model, and any of values, title and duration
    items: {<<: *entry, properties: {<<: *case, duration: *positive}}
  outcome_maps:
    <<: *cases
    description: a list of entries with model, x and y, and any of x_range, y_range, values and title
    items: {<<: *entry, required: [model, x, y], properties: *plane}
  cells:
    <<: *pair
    description: two whole numbers from 2 to 200
    items: {type: integer, minimum: 2, maximum: 200}
    default: [24, 21]
  starts:
    description: a list of different pairs of whole numbers, such as [[90, 35], [300, 100]]
    type: array
    minItems: 1
    maxItems: 12
    uniqueItems: true
    items: {<<: *pair, items: {type: integer, minimum: 1, maximum: 1000000000}}
    default: [[300, 100]]
  removals:
    description: a list of different rates of 0 or more
    type: array
    minItems: 1
    maxItems: 6
    uniqueItems: true
    items: {type: number, minimum: 0}
    default: [0]
  replicates: &count {description: a whole number of 1 or more, type: integer, minimum: 1, default: 25}
  curve_replicates: {<<: *count, default: 100}
  duration: {<<: *positive, description: a time above 0, default: 30}
  waiting: {description: exponential or mean, enum: [exponential, mean], default: exponential}
  max_events: {<<: *count, default: 10000000}
  depletion:
    description: empty, or a, h, and lists for interference, prey, predators and intervals
    type: object
    additionalProperties: false
    if: {minProperties: 1}
    then: {required: [a, h, interference, prey, predators, intervals]}
    properties:
      a: *positive
      h: *positive
      interference: {type: array, minItems: 1, items: {type: number, minimum: 0}}
      prey: *counts
      predators: *counts
      intervals: {<<: *pair, items: *positive}
    default: {}
  scorecard: {description: true or false, type: boolean, default: false}
