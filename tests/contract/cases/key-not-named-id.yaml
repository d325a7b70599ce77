openapi: 3.1.0
info: {title: Case, version: "1"}
paths: {}
components:
  schemas:
    Crew:
      type: object
      x-identity: [crewUuid]
      required: [crewUuid]
      properties: {crewUuid: {type: string, format: uuid}}
    Shift:
      type: object
      properties: {crew: {$ref: '#/components/schemas/Crew'}}
