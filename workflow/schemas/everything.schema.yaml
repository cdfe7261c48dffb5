# For editors. scripts/write_reference.py writes it from the kind's settings.
$schema: https://json-schema.org/draft/2020-12/schema
additionalProperties: false
properties:
  changes:
    additionalProperties: {additionalProperties: true, type: object}
    default: {}
    description: 'Keys to change in a study, as in `{paper: {parameter_sets: 200}}`.'
    type: object
  data_folder: {default: '', description: 'Where you keep other people''s series. Its subfolders are searched too. A study
      whose files are not there, and cannot be downloaded, is skipped with a notice.', type: string}
  kind: {const: everything}
  name: {default: paper, description: Results go to `results/NAME/`. A config file without one takes the file's name., pattern: '^\w([\w
      .-]{0,78}\w)?$', type: string}
  seed: {default: 2000, description: Settles every random draw., minimum: 0, type: integer}
  studies:
    default: [paper, published_method, three_parameter, dynamics, lake_geneva, table_8_4, veilleux, jensen_trials]
    description: The shipped studies to run, each in a subfolder of its name and with this seed.
    items: {type: string}
    minItems: 1
    type: array
title: What do the five sources show, and what do we find?
type: object
