openapi: 3.1.0
info: {title: Case, version: "1"}
paths: {}
components:
  schemas:
    Filter: &filter
      type: object
      required: [op]
      properties: {op: {type: string}}
      oneOf:
        - {required: [limit], properties: {limit: {type: integer}}}
        - {required: [word], properties: {word: {type: string}}}
    Search:
      type: object
      properties:
        named: {$ref: '#/components/schemas/Filter'}
        inline: *filter
