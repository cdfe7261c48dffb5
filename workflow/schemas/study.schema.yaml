# The keys of every study. In all schemas, a description completes the sentence "KEY must be ...".
$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  name:
    description: letters, digits, spaces, dots, - and _, starting with a letter or digit
    type: string
    pattern: '^\w([\w .-]{0,78}\w)?$'
  kind: {description: a kind of study, type: string}
  seed: {description: a whole number of 0 or more, type: integer, minimum: 0}
