# For editors. scripts/write_reference.py writes it from the kind's settings.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: 'It simulates `hassell_varley2` with [a mechanism](../docs/mechanisms.md) added, and analyses

  each series as `predprey compare --quick` does, with its mechanisms and without.'
properties:
  cycles: {default: 3, description: 'The series'' length, in cycles of the truth without its mechanism.', exclusiveMinimum: 0,
    maximum: 20, type: number}
  exponents:
    default: [0, 0.5, 1]
    description: The true values of m.
    items: {maximum: 1, minimum: 0, type: number}
    minItems: 1
    type: array
  kind: {const: omitted}
  losses:
    default: [observation, process]
    description: Which of the [losses](../docs/method.md#losses) to fit by.
    items: {type: string}
    minItems: 1
    type: array
  mechanisms:
    default: [auto]
    description: Those that the verdict is tested against.
    items: {type: string}
    minItems: 1
    type: array
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  observation_cv: {default: 0.1, description: Of the lognormal counting errors., exclusiveMinimum: 0, maximum: 1, type: number}
  parameter_sets: {default: 3, description: 'For each true mechanism and m, with a series from each.', minimum: 1, type: integer}
  plain_samples:
    default: []
    description: Further numbers of samples for the truth without a mechanism, to show the price of caution.
    items: {maximum: 500, minimum: 12, type: integer}
    type: array
  plain_sets: {default: 3, description: The same for the truth without a mechanism., minimum: 1, type: integer}
  process_noise: {default: 0.05, description: Per root of a unit of time. A cycle lasts about 10., maximum: 1, minimum: 0,
    type: number}
  samples: {default: 40, description: Equally spaced samples per series., maximum: 500, minimum: 12, type: integer}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  strengths:
    default: [0.5, 1, 1.5]
    description: Of the true mechanisms, as factors on each one's `typical` values. The sets take them in turn.
    items: {exclusiveMinimum: 0, maximum: 10, type: number}
    minItems: 1
    type: array
  true_mechanisms:
    default: [auto]
    description: Each is added to the truth in turn. A truth without any is always simulated too.
    items: {type: string}
    minItems: 1
    type: array
title: What if the truth has a mechanism that the models lack?
type: object
