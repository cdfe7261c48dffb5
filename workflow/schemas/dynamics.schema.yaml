# For editors. scripts/write_reference.py writes it from the kind's settings.
$defs:
  Entry:
    additionalProperties: false
    properties:
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
    required: [model]
    title: Entry
    type: object
  FeedingTrial:
    additionalProperties: false
    properties:
      a: {exclusiveMinimum: 0, type: number}
      h: {exclusiveMinimum: 0, type: number}
      interference:
        items: {minimum: 0, type: number}
        minItems: 1
        type: array
      intervals:
        items: {exclusiveMinimum: 0, type: number}
        maxItems: 2
        minItems: 2
        type: array
      predators:
        items: {exclusiveMinimum: 0, type: number}
        minItems: 2
        type: array
      prey:
        items: {exclusiveMinimum: 0, type: number}
        minItems: 2
        type: array
    required: [a, h, interference, prey, predators, intervals]
    title: FeedingTrial
    type: object
  Isoclines:
    additionalProperties: false
    properties:
      levels:
        items: {type: number}
        maxItems: 6
        minItems: 1
        type: array
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      window:
        anyOf:
        - items: {exclusiveMinimum: 0, type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
      x: {type: string}
    required: [model, x, levels]
    title: Isoclines
    type: object
  Line:
    additionalProperties: false
    properties:
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      x: {type: string}
      x_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
    required: [model, x]
    title: Line
    type: object
  NoisyRuns:
    additionalProperties: false
    properties:
      duration:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
      model: {type: string}
      noise: {default: 0.1, exclusiveMinimum: 0, maximum: 1, type: number}
      replicates: {default: 100, maximum: 100000, minimum: 2, type: integer}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
    required: [model]
    title: NoisyRuns
    type: object
  PhasePlane:
    additionalProperties: false
    properties:
      duration:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      window:
        anyOf:
        - items: {exclusiveMinimum: 0, type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
    required: [model]
    title: PhasePlane
    type: object
  Plane:
    additionalProperties: false
    properties:
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      x: {type: string}
      x_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
      y: {type: string}
      y_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
    required: [model, x, y]
    title: Plane
    type: object
  Portrait:
    additionalProperties: false
    properties:
      control:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      x: {type: string}
      x_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
      y: {type: string}
      y_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
    required: [model, x, y]
    title: Portrait
    type: object
  Rivals:
    additionalProperties: false
    properties:
      model: {type: string}
      rival: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
    required: [model, rival]
    title: Rivals
    type: object
  SweepEntry:
    additionalProperties: false
    properties:
      duration:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
      x: {type: string}
      x_range:
        anyOf:
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        default: null
    required: [model, x]
    title: SweepEntry
    type: object
  TrajectoryEntry:
    additionalProperties: false
    properties:
      duration:
        anyOf:
        - {exclusiveMinimum: 0, type: number}
        - {type: 'null'}
        default: null
      model: {type: string}
      title:
        anyOf:
        - {maxLength: 60, type: string}
        - {type: 'null'}
        default: null
      values:
        additionalProperties: {type: number}
        default: {}
        type: object
    required: [model]
    title: TrajectoryEntry
    type: object
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: 'An entry names a `model`, and may have a `title` and `values`, which include starts such as

  `N0`. `x` and `y` name parameters, with `x_range` and `y_range`.'
properties:
  cells:
    default: [24, 21]
    description: Cells of a map along `x` and `y`.
    items: {maximum: 200, minimum: 2, type: integer}
    maxItems: 2
    minItems: 2
    type: array
  curve_replicates: {default: 100, description: 'Runs for each point of the enrichment curves, which follow `x` at six levels
      of `y`.', minimum: 1, type: integer}
  depletion:
    anyOf:
    - {$ref: '#/$defs/FeedingTrial'}
    - {type: 'null'}
    default: {}
    description: 'A feeding trial: `a`, `h`, and lists for `interference`, `prey`, `predators` and the two ends of `intervals`.'
  duration: {default: 30, description: The length of a run with whole individuals., exclusiveMinimum: 0, type: number}
  examinations:
    default: []
    description: Kuang's criteria and properties, and structural identifiability.
    items: {$ref: '#/$defs/Entry'}
    maxItems: 40
    type: array
  expectations:
    default: []
    description: The mean of `replicates` paths (100) under process `noise` (0.1), and the model's best fit to it.
    items: {$ref: '#/$defs/NoisyRuns'}
    maxItems: 40
    type: array
  food_chains:
    default: []
    description: Whether each species' equilibrium rises, falls or stays along `x`.
    items: {$ref: '#/$defs/Line'}
    maxItems: 40
    type: array
  growth_curves:
    default: []
    description: The first species' growth per capita when it is alone.
    items: {$ref: '#/$defs/Entry'}
    maxItems: 40
    type: array
  isoclines:
    default: []
    description: The predator's isocline at up to six `levels` of the parameter `x`.
    items: {$ref: '#/$defs/Isoclines'}
    maxItems: 40
    type: array
  kind: {const: dynamics}
  max_events: {default: 10000000, description: The cap on a run's events., minimum: 1, type: integer}
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  outcome_maps:
    default: []
    description: Entries with `x` and `y`, run with whole individuals.
    items: {$ref: '#/$defs/Plane'}
    maxItems: 40
    type: array
  phase_planes:
    default: []
    description: Entries of two species. `window` is the largest prey and predator shown, and `duration` settles fates.
    items: {$ref: '#/$defs/PhasePlane'}
    maxItems: 40
    type: array
  portraits:
    default: []
    description: 'Stability over two parameters: entries with `x` and `y`. `control: 0.2` outlines where the prey is stable
      under 0.2 K.'
    items: {$ref: '#/$defs/Portrait'}
    maxItems: 40
    type: array
  removal_starts:
    default: []
    description: The starts of the maps with a removal above 0. If empty, they are all of `starts`.
    items:
      items: {maximum: 1000000000, minimum: 1, type: integer}
      maxItems: 2
      minItems: 2
      type: array
    maxItems: 12
    type: array
  removals:
    default: [0]
    description: Rates at which each prey is removed. Each gets a map.
    items: {minimum: 0, type: number}
    maxItems: 6
    minItems: 1
    type: array
  replicates: {default: 25, description: Runs for each cell of a map., minimum: 1, type: integer}
  rivals:
    default: []
    description: Whether any parameters of the model `rival` give the same rates as `model`.
    items: {$ref: '#/$defs/Rivals'}
    maxItems: 40
    type: array
  scorecard: {default: false, description: Checks the sources' claims on the shipped cases., type: boolean}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  starts:
    default:
    - [300, 100]
    description: Pairs of prey and predators. Each gets a map.
    items:
      items: {maximum: 1000000000, minimum: 1, type: integer}
      maxItems: 2
      minItems: 2
      type: array
    maxItems: 12
    minItems: 1
    type: array
  sweeps:
    default: []
    description: 'The equilibrium along one parameter: entries with `x`, and an optional `duration`.'
    items: {$ref: '#/$defs/SweepEntry'}
    maxItems: 40
    type: array
  trajectories:
    default: []
    description: Entries with an optional `duration`. Their equations may contain `t`.
    items: {$ref: '#/$defs/TrajectoryEntry'}
    maxItems: 40
    type: array
  transitions:
    default: []
    description: The orders in which peaks and troughs can follow each other.
    items: {$ref: '#/$defs/Entry'}
    maxItems: 40
    type: array
  waiting:
    default: exponential
    description: 'The time between events: `exponential`, or `mean` for Jensen''s step of one over the total rate.'
    enum: [exponential, mean]
    type: string
  weighted_fits:
    default: []
    description: Fits by the losses `process` and `cb1` to `replicates` series (100), with both errors at `noise` (0.1).
    items: {$ref: '#/$defs/NoisyRuns'}
    maxItems: 40
    type: array
title: What do the models do?
type: object
