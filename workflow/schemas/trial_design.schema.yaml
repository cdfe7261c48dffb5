# For editors. scripts/write_reference.py writes it from the kind's settings.
$defs:
  TrialDesign:
    additionalProperties: false
    description: Every number of prey meets every number of predators.
    properties:
      duration: {exclusiveMinimum: 0, type: number}
      name: {type: string}
      offered:
        items: {maximum: 1000000, minimum: 1, type: integer}
        minItems: 1
        type: array
      predators:
        items: {exclusiveMinimum: 0, type: number}
        minItems: 2
        type: array
      replicates: {minimum: 1, type: integer}
    required: [name, offered, predators, duration, replicates]
    title: TrialDesign
    type: object
  Truth:
    additionalProperties: false
    properties:
      model: {type: string}
      parameters:
        additionalProperties: {type: number}
        type: object
    required: [model, parameters]
    title: Truth
    type: object
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
description: 'It simulates [feeding trials](../docs/trials.md#how-often-trials-mislead) without

  replacement, and analyses each experiment as `predprey trials --quick` does.'
properties:
  designs:
    default:
    - duration: 1
      name: small
      offered: [10, 30, 60, 120]
      predators: [2, 5, 10]
      replicates: 2
    description: Each has a `name`, lists of the prey `offered` and of the `predators`, a `duration`, and the `replicates`
      of each combination.
    items: {$ref: '#/$defs/TrialDesign'}
    minItems: 1
    type: array
  experiments: {default: 40, description: For each truth and design., maximum: 100000, minimum: 1, type: integer}
  kind: {const: trial_design}
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  rate_cv: {default: 0.3, description: 'The CV of the feeding rate between trials, which is lognormal.', maximum: 2, minimum: 0,
    type: number}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  truths:
    default:
    - model: holling2
      parameters: {a: 0.2, h: 0.2}
    - model: hassell_varley2
      parameters: {a: 0.28, h: 0.2, m: 0.5}
    description: 'Each true response: its `model`, and the `parameters` of that response.'
    items: {$ref: '#/$defs/Truth'}
    minItems: 1
    type: array
title: How often do feeding trials mislead?
type: object
