# For editors. scripts/write_reference.py writes it from the kind's settings.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: It runs the analysis of [`predprey trials`](../docs/trials.md) on each file.
properties:
  as_is:
    default: []
    description: Confirms that the file is as it looks, on [what the reader asked about](../docs/questions.md).
    items: {type: string}
    type: array
  bounds:
    additionalProperties:
      items: {type: number}
      maxItems: 2
      minItems: 2
      type: array
    default: {}
    description: The lowest and highest value of a parameter, in every fitted model that has it. Other bounds come from the
      model file, or else from each series.
    type: object
  by_run:
    default: []
    description: Parameters that differ between the treatments, which are then fitted together.
    items: {type: string}
    type: array
  controls: {default: '', description: 'The trials that had no predator, where no column of predators says so. It is a condition
      as for `where`.', type: string}
  data:
    default: []
    description: The files of trials, from the config's folder or the current one. A pattern such as `trials/*.csv` counts
      from the current one.
    items: {type: string}
    type: array
  decimal:
    default: ''
    description: 'The decimal mark: `point` or `comma`.'
    enum: [point, comma, '']
    type: string
  duration: {default: '', description: 'The column of the trials'' durations, or the duration of all.', type: string}
  eaten: {default: '', description: 'The column of the prey eaten, by all predators together.', type: string}
  group:
    default: []
    description: The column of the treatments. Each is analysed alone, unless `by_run` or `joint` joins them.
    items: {type: string}
    type: array
  joint: {default: false, description: Fits all treatments together., type: boolean}
  kind: {const: trials}
  left: {default: '', description: 'The column of the prey left, in place of those eaten.', type: string}
  level:
    anyOf:
    - {maximum: 0.999, minimum: 0.5, type: number}
    - {type: 'null'}
    default: null
    description: The share of the posterior between a parameter's limits. Without it, each [interval](../docs/parameters.md#intervals)
      is at 0.95, and also holds every value that fits about as well as the best.
  models:
    default: []
    description: The models whose responses are compared. Without any, those are Holling's types I, II and III, and four with
      interference where the number of predators varies.
    items: {type: string}
    type: array
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  offered: {default: '', description: The column of the prey offered., type: string}
  predators: {default: '', description: 'The column of the number of predators, or their number in every trial.', type: string}
  priors:
    additionalProperties:
      items: {type: number}
      maxItems: 2
      minItems: 2
      type: array
    default: {}
    description: 'What you know of a parameter: the range that holds 95% of its [prior](../docs/parameters.md#priors), in
      every model that has it.'
    type: object
  rename:
    additionalProperties: {type: string}
    default: {}
    description: Reads a misspelt label as another.
    type: object
  replaced:
    anyOf:
    - {type: boolean}
    - items: {type: string}
      type: array
    default: false
    description: Eaten prey were replaced at once. A config may list the files in which they were.
  scatter:
    default: auto
    description: '`auto` allows for [extra scatter](../docs/trials.md#errors) where the data show it. `none` keeps plain binomial
      or Poisson errors.'
    enum: [auto, none]
    type: string
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  sheet: {default: '', description: The sheet of a workbook., type: string}
  simulations: {default: 200, description: 'Simulations from each model, for each test and to calibrate the verdict.', maximum: 100000,
    minimum: 0, type: integer}
  units:
    additionalProperties: {pattern: '^[^()\[\]]+$', type: string}
    default: {}
    description: The unit of `time`, and what the `prey` and the `predator` are counted in. They label the results, and convert
      nothing.
    propertyNames:
      enum: [time, prey, predator]
    type: object
  where:
    default: []
    description: Keeps [the rows that meet all conditions](../docs/files.md#part-of-a-file), such as `site=pond`, `stage!=egg,pupa`
      or `day<=30`.
    items: {type: string}
    type: array
title: Which functional response, and how much interference?
type: object
