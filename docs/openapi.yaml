openapi: 3.1.0
info:
  title: pybid records
  version: 1.1.0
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

    LeaveRules:
      description: >-
        One row for each setting of the rules. It is inserted last, and seals the rows below:
        without it they count for nothing.
      x-table: leave_rules
      x-identity: [bid_year_id, event_number]
      allOf:
        - &leave_row
          type: object
          x-immutability: append-only
          required: [id, bid_year_id, event_number]
          properties:
            id: *id
            bid_year_id: {$ref: "#/components/schemas/Id"}
            event_number:
              type: integer
              format: int64
              description: The sequence_number of the event that added the row.
        - required: [first_day, last_day, pay_periods, in_lieu]
          properties:
            first_day: {$ref: "#/components/schemas/Date"}
            last_day: {$ref: "#/components/schemas/Date"}
            pay_periods: {type: integer}
            in_lieu: {type: string, enum: [none, federal, natca]}
            round_balance_up_to: {type: number, x-currency: false}

    LeaveCalendarDay:
      description: Each day of the leave year.
      x-table: leave_calendar
      allOf:
        - *leave_row
        - required: [day, day_number, weekday]
          properties:
            day: {$ref: "#/components/schemas/Date"}
            day_number: {type: integer}
            weekday: {type: string, enum: [mon, tue, wed, thu, fri, sat, sun]}
            pay_period: {type: integer}
            holiday: {type: string, maxLength: 200}

    LeavePool:
      description: Pools have separate slots. Main is always one of them.
      x-table: leave_pools
      allOf:
        - *leave_row
        - required: [pool]
          properties:
            pool: {type: string, maxLength: 64}

    LeavePoolType:
      description: The user types that are not in Main.
      x-table: leave_pool_types
      allOf:
        - *leave_row
        - required: [user_type, pool]
          properties:
            user_type: {type: string, maxLength: 64}
            pool: {type: string, maxLength: 64}

    LeaveSlotRule:
      description: >-
        How many may be off on a day. A null narrows nothing, and the last row that matches
        counts.
      x-table: leave_slots
      allOf:
        - *leave_row
        - required: [slot_number, per_day]
          properties:
            slot_number: {type: integer}
            area_id: {$ref: "#/components/schemas/Id"}
            pool: {type: string, maxLength: 64}
            rounds: {type: string, maxLength: 64}
            weekdays: {type: string, maxLength: 32}
            from_day: {$ref: "#/components/schemas/Date"}
            to_day: {$ref: "#/components/schemas/Date"}
            per_day: {type: integer}
            per_crew: {type: integer}

    LeaveLine:
      description: >-
        The patterns of work. Line 0 has no code: it is worked by those who have no other.
      x-table: leave_lines
      allOf:
        - *leave_row
        - required: [line_number, seats, cycle_days]
          properties:
            line_number: {type: integer}
            code: {type: string, maxLength: 64}
            area_id: {$ref: "#/components/schemas/Id"}
            pool: {type: string, maxLength: 64}
            crews: {type: string, maxLength: 2000}
            seats: {type: integer}
            cycle_days: {type: integer}

    LeaveLineHours:
      description: >-
        The workdays of each line's cycle, which repeats from the first day of the leave year.
      x-table: leave_line_hours
      allOf:
        - *leave_row
        - required: [line_number, cycle_day, hours]
          properties:
            line_number: {type: integer}
            cycle_day: {type: integer}
            hours: {type: number}

    LeaveLineHoliday:
      description: >-
        Each line's own holidays: those on its workdays, and those that it has in lieu.
      x-table: leave_line_holidays
      allOf:
        - *leave_row
        - required: [line_number, day]
          properties:
            line_number: {type: integer}
            day: {$ref: "#/components/schemas/Date"}

    LeaveRound:
      description: What each round awards, and its limits. A null is no limit.
      x-table: leave_rounds
      allOf:
        - *leave_row
        - required:
            [round_number, name, awards, group_kind, min_run, balance, holidays, late_bids]
          properties:
            round_number: {type: integer}
            name: {type: string, maxLength: 200}
            awards: {type: string, enum: [leave, line, both]}
            max_days: {type: integer}
            max_hours: {type: number}
            max_holidays: {type: integer}
            max_groups: {type: integer}
            group_kind: {type: string, enum: [run, week]}
            min_run: {type: integer}
            max_run: {type: integer}
            balance: {type: string, enum: [none, accrued, accrued and carried]}
            holidays: {type: string, enum: [charged, free]}
            late_bids: {type: boolean}

    RoundStep:
      description: Each opening and closing of an area's round.
      x-table: round_steps
      x-identity: [bid_year_id, area_id, round_number, step]
      allOf:
        - *leave_row
        - required: [area_id, round_number, step]
          properties:
            area_id: {$ref: "#/components/schemas/Id"}
            round_number: {type: integer}
            step: {type: string, enum: [opened, closed]}

    LeaveTurn:
      description: >-
        A bidder is waiting until they have a row here. One who was skipped may add a late bid.
      x-table: leave_turns
      x-identity: [bid_year_id, user_id, round_number, outcome]
      allOf:
        - *leave_row
        - required: [user_id, round_number, area_id, bid_order, in_turn, outcome, ended_at]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            round_number: {type: integer}
            area_id: {$ref: "#/components/schemas/Id"}
            bid_order: {type: integer}
            in_turn: {type: boolean}
            outcome: {type: string, enum: [bid, passed, skipped]}
            ended_at: {$ref: "#/components/schemas/Time"}
            reason: {$ref: "#/components/schemas/OverrideReason"}

    LineChange:
      description: >-
        A line that was won in a round, or given by an override. A null code gives the crew's
        back.
      x-table: line_changes
      x-identity: [bid_year_id, event_number]
      allOf:
        - *leave_row
        - required: [user_id, area_id, pool, takes_seat]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            area_id: {$ref: "#/components/schemas/Id"}
            pool: {type: string, maxLength: 64}
            line_code: {type: string, maxLength: 64}
            round_number: {type: integer}
            takes_seat: {type: boolean}
            reason: {$ref: "#/components/schemas/OverrideReason"}

    PoolChange:
      description: A pool given by an override. A null gives the user type's back.
      x-table: pool_changes
      x-identity: [bid_year_id, event_number]
      allOf:
        - *leave_row
        - required: [user_id, reason]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            pool: {type: string, maxLength: 64}
            reason: {$ref: "#/components/schemas/OverrideReason"}

    BalanceChange:
      description: Hours that were given. A null accrued is computed from the service date.
      x-table: balance_changes
      x-identity: [bid_year_id, user_id, event_number]
      allOf:
        - *leave_row
        - required: [user_id, carried]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            accrued: {type: number}
            carried: {type: number}

    LeaveDay:
      description: >-
        Each day of leave, with the area, pool, crew and hours as they then were. It counts only
        once a row of leave_awards has sealed it.
      x-table: leave_days
      allOf:
        - *leave_row
        - required: [user_id, day, area_id, pool, hours, is_holiday, group_number]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            day: {$ref: "#/components/schemas/Date"}
            area_id: {$ref: "#/components/schemas/Id"}
            pool: {type: string, maxLength: 64}
            crew: {type: integer}
            hours: {type: number}
            is_holiday: {type: boolean}
            group_number: {type: integer}

    LeaveAward:
      description: The seal on the days of one bid or grant. Its guards judge them all together.
      x-table: leave_awards
      x-identity: [bid_year_id, event_number]
      allOf:
        - *leave_row
        - required:
            [user_id, rules_number, area_id, area_round, pool, line_number, over_capacity]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            round_number: {type: integer}
            rules_number: {type: integer, format: int64}
            area_id: {$ref: "#/components/schemas/Id"}
            area_round: {type: integer}
            pool: {type: string, maxLength: 64}
            crew: {type: integer}
            line_number: {type: integer}
            over_capacity: {type: boolean}
            reason: {$ref: "#/components/schemas/OverrideReason"}

    LeaveCancellation:
      description: >-
        A day that was given back. award_number is the event_number of its row in leave_days.
      x-table: leave_cancellations
      x-identity: [bid_year_id, award_number, day]
      allOf:
        - *leave_row
        - required: [user_id, award_number, day, reason]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            award_number: {type: integer, format: int64}
            day: {$ref: "#/components/schemas/Date"}
            reason: {$ref: "#/components/schemas/OverrideReason"}

    Wish:
      description: >-
        A ranked wish: a line, or a range of days. Ranges of one rank are wished for together.
      x-table: wishes
      allOf:
        - *leave_row
        - required: [user_id, round_number, wish_rank]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            round_number: {type: integer}
            wish_rank: {type: integer}
            line_code: {type: string, maxLength: 64}
            first_day: {$ref: "#/components/schemas/Date"}
            last_day: {$ref: "#/components/schemas/Date"}

    WishList:
      description: >-
        The seal on one bidder's wishes for a round; or, with is_spent, word that none could be
        granted.
      x-table: wish_lists
      x-identity: [bid_year_id, user_id, round_number, event_number]
      allOf:
        - *leave_row
        - required: [user_id, round_number, is_spent]
          properties:
            user_id: {$ref: "#/components/schemas/Id"}
            round_number: {type: integer}
            is_spent: {type: boolean}
