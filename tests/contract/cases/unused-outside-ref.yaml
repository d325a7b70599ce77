openapi: 3.1.0
info: {title: Case, version: "1"}
paths:
  /parcels:
    get:
      responses:
        "401": {$ref: 'common.yaml#/components/responses/Denied'}
components:
  securitySchemes:
    token: {$ref: 'common.yaml#/components/securitySchemes/token'}
  schemas:
    Parcel: {type: object, properties: {weight: {type: integer}}}
