# For editors. scripts/write_reference.py writes it from the kind's settings.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: It runs the analysis of [`predprey compare`](../docs/your-data.md).
properties:
  added:
    additionalProperties: {type: string}
    default: {}
    description: The column with the abundance of a species that is [put in](../docs/experiments.md#additions) just after
      each count.
    type: object
  aliases:
    default: exclude
    description: '`exclude` passes over fits that cycle between the samples. `allow` takes the lowest loss, whatever its path.'
    enum: [exclude, allow]
    type: string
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
    description: Parameters that [differ between the runs](../docs/experiments.md#treatments). The runs are fitted together,
      and share the others.
    items: {type: string}
    type: array
  complete_rows: {default: false, description: Leaves out the counts of a row that lacks one of a species., type: boolean}
  data: {default: '', description: 'The file of counts, from the config''s folder or the current one.', type: string}
  dates:
    default: ''
    description: 'How 01/02/2024 reads: `day-first` or `month-first`.'
    enum: [day-first, month-first, '']
    type: string
  decimal:
    default: ''
    description: 'The decimal mark: `point` or `comma`.'
    enum: [point, comma, '']
    type: string
  detection_limit:
    anyOf:
    - {minimum: 0, type: number}
    - additionalProperties: {minimum: 0, type: number}
      type: object
    default: 0
    description: Values under it, zeros too, are only known to be so. It holds for all species, or for one as `prey=1000`.
      Without one, a zero is missing unless it is a [count](../docs/state-space.md#laws-of-error).
  dilution:
    additionalProperties: {type: string}
    default: {}
    description: The column that says [how far each sample was diluted](../docs/experiments.md#samples-of-varying-size) to
      be counted, for all species or as `prey=COLUMN`.
    type: object
  effort:
    anyOf:
    - {exclusiveMinimum: 0, maximum: 1000, type: number}
    - enum: [low, default, high]
      type: string
    default: high
    description: 'How hard the search tries: `low`, `default`, `high`, or a number (these are 0.25, 1 and 10).'
  errors: {default: auto, description: 'The [law of the counting errors](../docs/state-space.md#laws-of-error), for the `state_space`
      loss: shared, by_species or counts. `auto` chooses from the data.', pattern: ^(shared|by_species|counts|auto)$, type: string}
  files:
    additionalProperties: {type: string}
    default: {}
    description: With these, `data` is a folder, and each of them that it holds gives a series. Each name has a note on where
      to get the file.
    type: object
  forecast:
    anyOf:
    - {type: number}
    - {type: 'null'}
    default: null
    description: Carries each model on to this time, with a band.
  group:
    default: []
    description: The column that tells runs apart. For several, repeat the flag, or list them in a config.
    items: {type: string}
    type: array
  horizon:
    anyOf:
    - {minimum: 1, type: integer}
    - {const: auto, type: string}
    default: auto
    description: How many samples ahead a loss such as `process` predicts. `auto` takes the smallest lag at which every species'
      autocorrelation is under 0.5.
  inputs:
    additionalProperties: {type: string}
    default: {}
    description: The column of each [measured driver](../docs/experiments.md#measured-drivers), by its name under the model
      file's `inputs`.
    type: object
  joint: {default: false, description: 'Fits all runs together, with shared parameters.', type: boolean}
  kind: {const: data}
  leading_zeros:
    default: auto
    description: Whether zeros before a species' first count mean that it was `absent`, or are zeros like any other (`counted`).
      `auto` [judges by the counts](../docs/experiments.md#controls-and-late-arrivals).
    enum: [auto, absent, counted]
    type: string
  level:
    anyOf:
    - {maximum: 0.999, minimum: 0.5, type: number}
    - {type: 'null'}
    default: null
    description: The share of the posterior between a parameter's limits. Without it, each [interval](../docs/parameters.md#intervals)
      is at 0.95, and also holds every value that fits about as well as the best.
  logged:
    default: ''
    description: 'The base, if the counts are saved as logarithms: `e`, `10` or `2`. `none` says that they are not, whatever
      their names.'
    enum: [e, '10', '2', none, '']
    type: string
  losses:
    default: [observation, process, observation_laplace, process_laplace, state_space]
    description: Which of the [losses](../docs/method.md#losses) to fit by.
    items: {type: string}
    minItems: 1
    type: array
  mechanisms:
    default: [auto]
    description: 'What the models may lack, which every result [allows for](../docs/mechanisms.md): `auto` for all that are
      shipped, `none`, or names and files. One model with one mechanism is fitted with that mechanism in it.'
    items: {type: string}
    minItems: 1
    type: array
  models:
    default: [holling2, ratio_dependent]
    description: 'The models compared: catalogue names or files. One alone is fitted, with no contest.'
    items: {type: string}
    minItems: 1
    type: array
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  other_seasons:
    default: []
    description: Other choices of `season`. Each is judged by X² and XL alone, to show how many winners change.
    items:
      items: {pattern: '^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$', type: string}
      maxItems: 2
      minItems: 2
      type: array
    type: array
  predator: {default: '', description: 'The predator''s column, or its label in a long table.', type: string}
  prey:
    default: []
    description: The prey's column, or its label in a long table. In a config of kind `data`, a list gives series for each.
    items: {type: string}
    type: array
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
  process_errors:
    default: auto
    description: Whether the `state_space` loss fits one process noise, `shared`, or one for each species, `by_species`. `auto`
      chooses from the data.
    enum: [auto, shared, by_species]
    type: string
  published: {default: '', description: '[Verdicts to set beside ours](../docs/your-data.md#published-verdicts), in the form
      of `data/lake_geneva_verdicts.csv`. Its horizons replace `horizon: auto`.', type: string}
  removal: {default: '', description: The column with the share of every species that is taken out just after each count.,
    type: string}
  rename:
    additionalProperties: {type: string}
    default: {}
    description: Reads a misspelt label as another.
    type: object
  repeats:
    default: ''
    description: With `runs`, a time that starts again begins a new run. With `counts`, rows that `group` does not part are
      counts of one population.
    enum: [runs, counts, '']
    type: string
  resamples: {default: 50, description: Resamples of the residual bootstrap., maximum: 100000, minimum: 0, type: integer}
  row_interval: {default: 0, description: 'For a file without times: the rows of a run are evenly spaced, this far apart.',
    minimum: 0, type: number}
  sampled:
    additionalProperties: {type: string}
    default: {}
    description: The column with the [volume, area or effort](../docs/experiments.md#samples-of-varying-size) behind each
      count, for all species or as `prey=COLUMN`. A number with a decimal point holds for every row.
    type: object
  season:
    default: []
    description: Two days, such as `["03-01", "10-31"]`. Each year's rows between them become a series.
    items: {pattern: '^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$', type: string}
    type: array
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  sheet: {default: '', description: The sheet of a workbook., type: string}
  simulations: {default: 200, description: 'Simulations from each model, for each test and to calibrate the verdict.', maximum: 100000,
    minimum: 0, type: integer}
  species:
    default: []
    description: The species' columns in the models' order, for other than two.
    items: {type: string}
    type: array
  sum_over:
    default: []
    description: Adds up the rows that differ only in this column, such as the stages of one population.
    items: {type: string}
    type: array
  time: {default: '', description: The column of times or dates., type: string}
  trials: {default: '', description: 'The results of `predprey trials`, whose interference is [set beside the series''](../docs/trials.md#trials-beside-a-time-series).',
    type: string}
  units:
    additionalProperties: {pattern: '^[^()\[\]]+$', type: string}
    default: {}
    description: The [units](../docs/manuscript.md#units) of the time and of each species, where the file does not name them.
      They label the results, and convert nothing.
    type: object
  value: {default: '', description: The column of counts in a long table., type: string}
  where:
    default: []
    description: Keeps [the rows that meet all conditions](../docs/files.md#part-of-a-file), such as `site=pond`, `stage!=egg,pupa`
      or `day<=30`.
    items: {type: string}
    type: array
title: Which model, and how sure?
type: object
