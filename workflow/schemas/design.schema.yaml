# For editors. scripts/write_reference.py writes it from the kind's settings.
$defs:
  Culture:
    additionalProperties: false
    description: Times count from its start, and a species goes by its column.
    properties:
      added:
        additionalProperties:
          items:
            maxItems: 2
            minItems: 2
            prefixItems:
            - {minimum: 0, type: number}
            - {minimum: 0, type: number}
            type: array
          type: array
        default: {}
        type: object
      arrives:
        additionalProperties: {minimum: 0, type: number}
        default: {}
        type: object
      inputs:
        additionalProperties:
          items:
            maxItems: 2
            minItems: 2
            prefixItems:
            - {minimum: 0, type: number}
            - {type: number}
            type: array
          minItems: 1
          type: array
        default: {}
        type: object
      removal:
        default: []
        items:
          maxItems: 2
          minItems: 2
          prefixItems:
          - {minimum: 0, type: number}
          - {lt: 1, minimum: 0, type: number}
          type: array
        type: array
      without:
        default: []
        items: {type: string}
        type: array
    title: Culture
    type: object
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: The baseline design is `samples` and the five keys from `duration_factor` to `cultures`.
properties:
  aliases:
    default: exclude
    description: '`exclude` passes over fits that cycle between the samples. `allow` takes the lowest loss, whatever its path.'
    enum: [exclude, allow]
    type: string
  batch_size:
    anyOf:
    - {minimum: 1, type: integer}
    - {const: auto, type: string}
    default: auto
    description: Parameter sets per job. `auto` aims at jobs of three minutes, and at most 1,000 fitting jobs. It never changes
      a result.
  bounds:
    additionalProperties:
      items: {type: number}
      maxItems: 2
      minItems: 2
      type: array
    default:
      e: [0.001, 1]
    description: The lowest and highest value of a parameter, in every fitted model that has it. Other bounds come from the
      model file, or else from each series. The default cap on `e` suits biomasses, not counts, and yields to a model file's
      own.
    type: object
  cultures: {default: 1, description: 'Replicate cultures, fitted jointly. Each has its own noise.', maximum: 30, minimum: 1,
    type: integer}
  cv_factors:
    default: []
    description: Multiplies each species' observation CV in the simulation, such as `[1, 0.2]` for a predator that is counted
      five times as precisely as its prey.
    items: {exclusiveMinimum: 0, maximum: 100, type: number}
    type: array
  damping:
    anyOf:
    - items: {type: number}
      maxItems: 2
      minItems: 1
      type: array
    - enum: [auto, any]
      type: string
    default: auto
    description: The least [damping](../docs/method.md#parameter-sets) of a set, or a range. `auto` is at least 0.1 in a study
      of the paper's claims with its models and ranges, and else `any`.
  duration:
    anyOf:
    - {exclusiveMinimum: 0, type: number}
    - {const: auto, type: string}
    default: auto
    description: 'The length of every series. `auto` follows `oscillations`; under `dynamics: any`, a set without them lasts
      5 over the size of its dominant eigenvalue.'
  duration_factor: {default: 1, description: Multiplies each parameter set's `duration`., maximum: 100, minimum: 0.01, type: number}
  dynamics:
    default: stable_focus
    description: 'Which [draws to keep](../docs/method.md#parameter-sets): `stable_focus`, `limit_cycle`, or `any`, which
      ignores `max_equilibrium_ratio` and `min_predator_variation`.'
    enum: [stable_focus, limit_cycle, any]
    type: string
  effort:
    anyOf:
    - {exclusiveMinimum: 0, maximum: 1000, type: number}
    - enum: [low, default, high]
      type: string
    default: default
    description: 'How hard the search tries: `low`, `default`, `high`, or a number (these are 0.25, 1 and 10).'
  errors: {default: shared, description: 'The [law of the counting errors](../docs/state-space.md#laws-of-error), which is
      simulated and which the `state_space` loss fits: shared, by_species or counts. Under `counts` an abundance is the mean
      count, and the other losses take a zero as missing.', pattern: ^(shared|by_species|counts)$, type: string}
  euler_steps: {default: 500, description: 'Euler-Maruyama steps over the whole series. Neutral cycles get at least 50,000,
      or they would spiral outward.', maximum: 1000000, minimum: 20, type: integer}
  fitted_models:
    default: [holling2, ratio_dependent]
    description: The models fitted to every series. All models must observe the same number of columns, which are matched
      by position.
    items: {type: string}
    minItems: 1
    type: array
  horizon:
    anyOf:
    - {minimum: 1, type: integer}
    - {const: auto, type: string}
    default: 2
    description: How many samples ahead a loss such as `process` predicts. `auto` takes the smallest lag at which every species'
      autocorrelation is under 0.5.
  kind: {const: design}
  known_noise:
    default: []
    description: Which of `process_noise` and `observation_cv` the `state_space` loss is told. It estimates the others.
    items:
      enum: [process_noise, observation_cv]
      type: string
    type: array
  losses:
    default: [state_space]
    description: Which of the [losses](../docs/method.md#losses) to fit by.
    items: {type: string}
    minItems: 1
    type: array
  maps:
    anyOf:
    - items:
        items: {type: string}
        maxItems: 2
        minItems: 2
        type: array
      type: array
    - {const: auto, type: string}
    default: auto
    description: Pairs of swept factors to cross. `auto` crosses `samples`, or else the first swept factor, with each other
      one.
  max_equilibrium_ratio: {default: 100, description: The largest equilibrium abundance is at most this many times the smallest.,
    minimum: 1, type: number}
  max_fits: {default: 5000000, description: A study with more fits than this is refused., minimum: 1, type: integer}
  mechanisms:
    default: [auto]
    description: Those that the planned analysis allows for, where a wider model contains the fitted ones.
    items: {type: string}
    minItems: 1
    type: array
  min_oscillation: {default: 1.01, description: An oscillation counts if its peak is at least this many times the following
      trough., minimum: 1, type: number}
  min_predator_variation: {default: 2, description: 'Without noise, the last species'' largest value is at least this many
      times its smallest.', minimum: 1, type: number}
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  noise_term:
    default: sqrt_dt
    description: '`sqrt_dt` scales process noise by the root of the step, as Euler-Maruyama does. `dt` scales it by the step,
      as the paper prints it.'
    enum: [sqrt_dt, dt]
    type: string
  observation_cv: {default: 0.1, description: The CV of the observation error., maximum: 1, minimum: 0, type: number}
  optimiser:
    default: default
    description: '`default`, or `published` for the search of the paper''s Appendix A.'
    enum: [default, published]
    type: string
  oscillations: {default: 2, description: 'The series lasts until every species has passed this many peaks, and the trough
      after the last.', maximum: 100, minimum: 1, type: integer}
  parameter_draws:
    additionalProperties:
      items:
        additionalProperties: {type: number}
        type: object
      type: array
    default: {}
    description: 'By true model: parameter sets that are taken in turn, in place of `parameter_ranges`. `predprey plan` writes
      those that a pilot allows.'
    type: object
  parameter_ranges:
    additionalProperties:
      additionalProperties:
        anyOf:
        - {type: number}
        - items: {type: number}
          maxItems: 2
          minItems: 2
          type: array
      type: object
    default:
      holling2:
        K: [500, 1500]
        a: [0.001, 0.02]
        e: [0.1, 1]
        h: [0.05, 0.5]
        mu: [0.1, 2.5]
        r: [0.5, 2.5]
      ratio_dependent:
        K: [500, 1500]
        a: [1, 15]
        e: [0.1, 1]
        h: [0.05, 0.25]
        mu: [0.5, 4.5]
        r: [1, 4.5]
    description: 'By true model and parameter: `[low, high]` to draw from, evenly in the logarithm, or one fixed value. A
      parameter without one varies twofold around the model file''s `example`. Initial abundances, such as `N0`, may be given
      too.'
    type: object
  parameter_sets: {default: 20, description: Random parameter sets per true model. More sets give narrower intervals., minimum: 1,
    type: integer}
  perturbation:
    anyOf:
    - {exclusiveMinimum: 0, type: number}
    - {const: auto, type: string}
    default: auto
    description: Every species starts this many times below its equilibrium; under 1 means above it. `auto` keeps the parameter
      set's own start.
  process_errors:
    default: shared
    description: Whether the `state_space` loss fits one process noise, or one for each species.
    enum: [shared, by_species]
    type: string
  process_noise: {default: 0.1, description: The size of the process noise., maximum: 100, minimum: 0, type: number}
  protocol:
    default: []
    description: '[What is done to the cultures](../docs/planning.md#transfers-additions-and-drivers): transfers, additions,
      drivers and controls.'
    items: {$ref: '#/$defs/Culture'}
    maxItems: 30
    type: array
  replicates: {default: 5, description: Series per parameter set and noise level or design., minimum: 1, type: integer}
  samples: {default: 20, description: 'Equally spaced samples per series, from its start to its end.', maximum: 10000, minimum: 4,
    type: integer}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  start_below_equilibrium:
    default: [2, 10]
    description: Each species starts below its equilibrium by a factor drawn evenly from this range.
    items: {exclusiveMinimum: 0, type: number}
    maxItems: 2
    minItems: 2
    type: array
  sweep:
    additionalProperties:
      items: {type: number}
      maxItems: 20
      type: array
    default: {}
    description: Further values for `samples`, `duration_factor`, `observation_cv`, `process_noise`, `perturbation` or `cultures`,
      tried one factor at a time.
    type: object
  target: {default: 0.8, description: How often a design must give a verdict that is confident and right., exclusiveMaximum: 1,
    exclusiveMinimum: 0, type: number}
  time_unit: {default: units of time, description: What the report calls the unit of `duration`., type: string}
  true_mechanisms:
    default: [none]
    description: 'Each gives a further truth: the [wider model](../docs/planning.md#planning-for-m) of `true_models` with
      that mechanism, named as in `hassell_varley2+lag`.'
    items: {type: string}
    minItems: 1
    type: array
  true_models:
    default: [holling2, ratio_dependent]
    description: 'The models that make the series: catalogue names, or paths of model files from the config''s folder or the
      current one.'
    items: {type: string}
    minItems: 1
    type: array
  truth_weights:
    additionalProperties: {minimum: 0, type: number}
    default: {}
    description: The truths' shares of the experiments, which are otherwise equal. `parameter_sets` is then the mean for a
      truth. `predprey plan` writes the weights that a pilot gives.
    type: object
title: What data do you need?
type: object
