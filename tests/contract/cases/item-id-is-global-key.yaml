openapi: 3.1.0
info: {title: Case, version: "1"}
paths: {}
components:
  schemas:
    Form:
      type: object
      properties:
        steps:
          type: array
          items: {type: object, properties: {id: {type: string}, text: {type: string}}}
