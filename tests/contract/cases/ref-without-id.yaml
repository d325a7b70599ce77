openapi: 3.1.0
info: {title: Case, version: "1"}
paths: {}
components:
  schemas:
    Yard: {type: object, properties: {lane: {type: string}}}
    Slot: {type: object, properties: {opens: {type: string}}}
    Depot:
      type: object
      properties:
        name: {type: string}
        yard: {$ref: '#/components/schemas/Yard'}
        hours: {type: array, items: {$ref: '#/components/schemas/Slot'}}
