openapi: 3.1.0
info: {title: Case, version: "1"}
paths: {}
components:
  schemas:
    Signal: {type: object, properties: {kind: {type: string, enum: [start, stop]}}}
    Halt:
      allOf:
        - $ref: '#/components/schemas/Signal'
        - {type: object, properties: {kind: {type: string, enum: [stopped]}}}
