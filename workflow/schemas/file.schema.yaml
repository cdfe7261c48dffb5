# The keys that name a file of counts and say how to read it.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  data: {description: the path of a file, type: string, default: ""}
  time: &column {description: a column's name or number, type: string, default: ""}
  prey: &columns
    description: one or more columns' names or numbers
    type: array
    uniqueItems: true
    items: {type: string}
    default: []
  predator: *column
  group: *column
  value: *column
  sheet: {description: the name of a sheet, type: string, default: ""}
  decimal: {description: point or comma, enum: [point, comma, ""], default: ""}
  dates: {description: day-first or month-first, enum: [day-first, month-first, ""], default: ""}
  detection_limit: {description: a number of 0 or more, type: number, minimum: 0, default: 0}
