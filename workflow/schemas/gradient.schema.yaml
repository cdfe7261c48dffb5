# For editors. scripts/write_reference.py writes it from the kind's settings.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
properties:
  as_is:
    default: []
    description: Confirms that the file is as it looks, on [what the reader asked about](../docs/questions.md).
    items: {type: string}
    type: array
  count_errors:
    default: []
    description: For prey and predator, c in a counting error of c √count. Without them, c is estimated from fourth differences.
    items: {exclusiveMinimum: 0, type: number}
    type: array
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
  group:
    default: []
    description: The column that tells runs apart. For several, repeat the flag, or list them in a config.
    items: {type: string}
    type: array
  kind: {const: gradient}
  logged:
    default: ''
    description: 'The base, if the counts are saved as logarithms: `e`, `10` or `2`. `none` says that they are not, whatever
      their names.'
    enum: [e, '10', '2', none, '']
    type: string
  longest_delay:
    anyOf:
    - {minimum: 0, type: number}
    - {const: auto, type: string}
    default: auto
    description: The longest delay τ of the predator that is tried. `auto` is three sampling intervals.
  models:
    default: [holling1, holling2, holling3, ivlev, ratio_dependent, ratio_dependent3, hassell_varley1, holling_tanner, hassell_varley2,
      deangelis_beddington, crowley_martin, watt, leslie_beddington]
    description: The models matched to the slopes. The default is the 13 of Jost & Ellner (2000).
    items: {type: string}
    minItems: 1
    type: array
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  other_smoothings:
    default: [0, 0.03, 0.3]
    description: Penalties at which the fits are repeated, to show what depends on them.
    items: {minimum: 0, type: number}
    type: array
  predator: {default: '', description: 'The predator''s column, or its label in a long table.', type: string}
  prey:
    default: []
    description: The prey's column, or its label in a long table. In a config of kind `data`, a list gives series for each.
    items: {type: string}
    type: array
  prey_alone: {default: '', description: 'A file of the prey grown alone: one series for all runs, or one for each under the
      run''s name.', type: string}
  prey_delay: {default: 0, description: The delay δ of the prey's crowding., minimum: 0, type: number}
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
  resamples: {default: 1000, description: 'Simulations of each form for the test, and resamples for the published one.', maximum: 100000,
    minimum: 19, type: integer}
  row_interval: {default: 0, description: 'For a file without times: the rows of a run are evenly spaced, this far apart.',
    minimum: 0, type: number}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  sha256: {default: '', description: What Veilleux's file must hash to., pattern: '^([0-9a-fA-F]{64})?$', type: string}
  sheet: {default: '', description: The sheet of a workbook., type: string}
  smoothing:
    anyOf:
    - {minimum: 0, type: number}
    - {const: gcv, type: string}
    default: gcv
    description: The smoother's penalty, with time in sampling intervals. 0 passes through every count, and `gcv` cross-validates.
  sum_over:
    default: []
    description: Adds up the rows that differ only in this column, such as the stages of one population.
    items: {type: string}
    type: array
  time: {default: '', description: The column of times or dates., type: string}
  url: {default: '', description: 'Where to download Veilleux''s file, if `data` is not given.', pattern: '^(https?://.+)?$',
    type: string}
  value: {default: '', description: The column of counts in a long table., type: string}
  where:
    default: []
    description: Keeps [the rows that meet all conditions](../docs/files.md#part-of-a-file), such as `site=pond`, `stage!=egg,pupa`
      or `day<=30`.
    items: {type: string}
    type: array
title: Does the response depend on the predator?
type: object
