openapi: 3.1.0
info:
  title: pybid records
  version: 1.0.0
  description: >-
    The records that pybid keeps, as its tables hold them. pybid serves no HTTP, so there are no
    paths: an API built on it can take its schemas from here. A record names another by its plain
    id. `pybid contract check docs/openapi.yaml` compares this file with a migrated database.
paths: {}
components:
  schemas:
    Id:
      type: integer
      format: int64
      description: The id of a row. It is never reused.

    Time:
      type: string
      format: date-time
      description: A time in UTC.

    Date:
      type: string
      format: date

    LifecycleState:
      type: string
      enum: [Draft, BootstrapComplete, Canonicalized, BiddingActive, BiddingClosed]

    OverrideReason:
      type: string
      minLength: 10
      maxLength: 2000

    WindowEdge:
      type: string
      description: A time in UTC to the second, kept as text. Null until the windows are computed.
      pattern: "^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z$"

    BidYear:
      type: object
      description: One year of bidding.
      x-table: bid_years
      x-identity: [live_year]
      required:
        - id
        - year
        - bootstrap_complete
        - lifecycle_state
        - revision
        - created_at
        - updated_at
        - canonical_address
        - canonical_address_format_version
      properties:
        id: &id {$ref: "#/components/schemas/Id", readOnly: true}
        year: {type: integer, minimum: 1900, maximum: 2200}
        label: {type: string, minLength: 1, maxLength: 200}
        start_date: {$ref: "#/components/schemas/Date"}
        pay_periods: {type: integer, enum: [26, 27]}
        bootstrap_complete: {type: boolean, default: false}
        lifecycle_state: {$ref: "#/components/schemas/LifecycleState", default: Draft}
        revision:
          type: integer
          format: int64
          default: 0
          description: Goes up with every action on the year.
        created_at: &clock {$ref: "#/components/schemas/Time", readOnly: true}
        updated_at: *clock
        canonical_address: {type: string, pattern: "^[0-9]{4}$", readOnly: true}
        canonical_address_format_version:
          type: string
          pattern: "^canonical-address-v[0-9]+$"
          default: canonical-address-v1
        authority:
          type: string
          pattern: "^(draft|enacted)$"
          default: draft
          description: >-
            `draft` before the lock, `enacted` from then on. Triggers hold it to that and keep it
            from being null; the column's own definition does neither.
        voided_at: {$ref: "#/components/schemas/Time", description: Null unless the year is void.}
        live_year: {type: integer, readOnly: true, description: "`year`, unless the year is void."}

    Area:
      type: object
      description: A group of users who bid among themselves.
      x-table: areas
      x-identity: [bid_year_id, code]
      required: [id, bid_year_id, code, is_system, created_at]
      properties:
        id: *id
        bid_year_id: {$ref: "#/components/schemas/Id"}
        code: {type: string, minLength: 1, maxLength: 64}
        name: {type: string, minLength: 1, maxLength: 200}
        is_system: {type: boolean, default: false, description: True for NO BID alone.}
        created_at: *clock

    UserType:
      type: object
      description: A kind of user. Types belong to no year.
      x-table: user_types
      x-identity: [code]
      required: [id, code, name]
      properties:
        id: *id
        code: {type: string, minLength: 1, maxLength: 64}
        name: {type: string, minLength: 1, maxLength: 200}

    User:
      type: object
      description: A person on a year's roster, as it was built before the lock.
      x-table: users
      x-identity: [bid_year_id, initials]
      required: [id, bid_year_id, initials, name, area_id, excluded_from_bidding, created_at]
      properties:
        id: *id
        bid_year_id: {$ref: "#/components/schemas/Id"}
        initials: {type: string, minLength: 1, maxLength: 16}
        name: {type: string, minLength: 1, maxLength: 200}
        area_id: {$ref: "#/components/schemas/Id"}
        crew: {type: integer, minimum: 1}
        user_type: {type: string, x-taxonomy: user_types}
        cumulative_bu_date: {$ref: "#/components/schemas/Date"}
        bu_date: {$ref: "#/components/schemas/Date"}
        eod_date: {$ref: "#/components/schemas/Date"}
        scd_date: {$ref: "#/components/schemas/Date"}
        lottery: {type: integer, minimum: 0}
        excluded_from_bidding: {type: boolean, default: false}
        created_at: *clock

    AuditEvent:
      type: object
      description: One entry in a year's history.
      x-table: audit_events
      x-identity: [bid_year_id, sequence_number]
      x-immutability: append-only
      required: [id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, payload]
      properties:
        id: *id
        uuid: {type: string, format: uuid, readOnly: true}
        bid_year_id: {$ref: "#/components/schemas/Id"}
        sequence_number: {type: integer, format: int64, minimum: 1}
        event_type: {type: string, x-taxonomy: audit_event_types}
        actor: {type: string, minLength: 1, maxLength: 200}
        occurred_at: *clock
        user_id: {$ref: "#/components/schemas/Id"}
        idempotency_key: {type: string, maxLength: 255}
        payload: {type: object, description: What changed. Its fields depend on the event type.}

    CanonicalAreaMembership:
      description: The area that a user bids in.
      allOf:
        - &canonical_row
          type: object
          x-identity: [bid_year_id, user_id]
          required: [id, bid_year_id, user_id, audit_event_id, is_overridden]
          properties:
            id: *id
            bid_year_id: {$ref: "#/components/schemas/Id"}
            user_id: {$ref: "#/components/schemas/Id"}
            audit_event_id: {$ref: "#/components/schemas/Id", description: Created the row.}
            last_event_id: {$ref: "#/components/schemas/Id", description: Last changed the row.}
            is_overridden: {type: boolean, default: false}
            override_reason: {$ref: "#/components/schemas/OverrideReason"}
        - required: [area_id]
          properties:
            area_id: {$ref: "#/components/schemas/Id"}

    CanonicalEligibility:
      description: Whether a user may bid.
      allOf:
        - *canonical_row
        - required: [can_bid]
          properties:
            can_bid: {type: boolean}

    CanonicalBidOrder:
      description: A user's position in their area. Null until the order is computed.
      allOf:
        - *canonical_row
        - properties:
            bid_order: {type: integer, minimum: 1}

    CanonicalBidWindows:
      description: When a user bids.
      allOf:
        - *canonical_row
        - properties:
            window_start_date: {$ref: "#/components/schemas/WindowEdge"}
            window_end_date: {$ref: "#/components/schemas/WindowEdge"}

    CanonicalCrew:
      description: The crew that a user is on.
      allOf:
        - *canonical_row
        - properties:
            crew: {type: integer, minimum: 1}

    SeniorityOverride:
      type: object
      description: A user's corrected seniority. It stands in for all five of their own values.
      x-table: seniority_overrides
      x-identity: [bid_year_id, user_id]
      required: [id, bid_year_id, user_id, last_event_id, override_reason]
      properties:
        id: *id
        bid_year_id: {$ref: "#/components/schemas/Id"}
        user_id: {$ref: "#/components/schemas/Id"}
        cumulative_bu_date: {$ref: "#/components/schemas/Date"}
        bu_date: {$ref: "#/components/schemas/Date"}
        eod_date: {$ref: "#/components/schemas/Date"}
        scd_date: {$ref: "#/components/schemas/Date"}
        lottery: {type: integer, minimum: 0}
        last_event_id: {$ref: "#/components/schemas/Id", description: Last changed the row.}
        override_reason: {$ref: "#/components/schemas/OverrideReason"}

    CanonicalAddressAlias:
      type: object
      description: Another name for a year, an area or a user, and the time in which it holds.
      x-identity: [alias_id]
      required:
        [id, alias_id, alias_text, alias_kind, target_kind, target_id, valid_from, created_by]
      properties:
        id: *id
        alias_id: {type: string, format: uuid, readOnly: true}
        alias_text: {type: string, minLength: 1, maxLength: 255}
        alias_kind:
          type: string
          enum: [previous_canonical, rename, redirect, external_reference]
        target_kind: {type: string, enum: [bid_year, area, user]}
        target_id: {$ref: "#/components/schemas/Id"}
        valid_from: {$ref: "#/components/schemas/Time"}
        valid_until: {$ref: "#/components/schemas/Time"}
        created_by: {type: string, maxLength: 200}
        rationale: {type: string, maxLength: 2000}
        scenario_ref: {type: string, maxLength: 255}
