-- name: insert_calendar(bid_year_id, event_number, day, day_number, weekday, pay_period, holiday)*!
-- record: CalendarRow
-- Store the days of the leave year.
INSERT INTO leave_calendar (
    bid_year_id, event_number, day, day_number, weekday, pay_period, holiday
) VALUES (
    :bid_year_id, :event_number, :day, :day_number, :weekday, :pay_period, :holiday
);

-- name: list_calendar(bid_year_id, event_number)
-- record: CalendarRow
-- private
-- Read it back.
SELECT bid_year_id, event_number, day, day_number, weekday, pay_period, holiday
FROM leave_calendar
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_pools(bid_year_id, event_number, pool)*!
-- record: PoolRow
-- Store the pools.
INSERT INTO leave_pools (bid_year_id, event_number, pool)
VALUES (:bid_year_id, :event_number, :pool);

-- name: list_pools(bid_year_id, event_number)
-- record: PoolRow
-- private
-- Read them back.
SELECT bid_year_id, event_number, pool
FROM leave_pools
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_pool_types(bid_year_id, event_number, user_type, pool)*!
-- record: PoolTypeRow
-- Store which user types are in which pool.
INSERT INTO leave_pool_types (bid_year_id, event_number, user_type, pool)
VALUES (:bid_year_id, :event_number, :user_type, :pool);

-- name: list_pool_types(bid_year_id, event_number)
-- record: PoolTypeRow
-- private
-- Read them back.
SELECT bid_year_id, event_number, user_type, pool
FROM leave_pool_types
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_slots(bid_year_id, event_number, slot_number, area_id, pool, rounds, weekdays, from_day, to_day, per_day, per_crew)*!
-- record: SlotRow
-- Store the slots.
INSERT INTO leave_slots (
    bid_year_id, event_number, slot_number, area_id, pool, rounds, weekdays, from_day, to_day,
    per_day, per_crew
) VALUES (
    :bid_year_id, :event_number, :slot_number, :area_id, :pool, :rounds, :weekdays, :from_day,
    :to_day, :per_day, :per_crew
);

-- name: list_slots(bid_year_id, event_number)
-- record: SlotRow
-- private
-- Read them back.
SELECT
    bid_year_id, event_number, slot_number, area_id, pool, rounds, weekdays, from_day, to_day,
    per_day, per_crew
FROM leave_slots
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_lines(bid_year_id, event_number, line_number, code, area_id, pool, crews, seats, cycle_days)*!
-- record: LineRow
-- Store the lines.
INSERT INTO leave_lines (
    bid_year_id, event_number, line_number, code, area_id, pool, crews, seats, cycle_days
) VALUES (
    :bid_year_id, :event_number, :line_number, :code, :area_id, :pool, :crews, :seats,
    :cycle_days
);

-- name: list_lines(bid_year_id, event_number)
-- record: LineRow
-- private
-- Read them back.
SELECT bid_year_id, event_number, line_number, code, area_id, pool, crews, seats, cycle_days
FROM leave_lines
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_line_hours(bid_year_id, event_number, line_number, cycle_day, hours)*!
-- record: LineHoursRow
-- Store the workdays of each line's cycle.
INSERT INTO leave_line_hours (bid_year_id, event_number, line_number, cycle_day, hours)
VALUES (:bid_year_id, :event_number, :line_number, :cycle_day, :hours);

-- name: list_line_hours(bid_year_id, event_number)
-- record: LineHoursRow
-- private
-- Read them back.
SELECT bid_year_id, event_number, line_number, cycle_day, hours
FROM leave_line_hours
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_line_holidays(bid_year_id, event_number, line_number, day)*!
-- record: LineHolidayRow
-- Store each line's own holidays.
INSERT INTO leave_line_holidays (bid_year_id, event_number, line_number, day)
VALUES (:bid_year_id, :event_number, :line_number, :day);

-- name: list_line_holidays(bid_year_id, event_number)
-- record: LineHolidayRow
-- private
-- Read them back.
SELECT bid_year_id, event_number, line_number, day
FROM leave_line_holidays
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: insert_rounds(bid_year_id, event_number, round_number, name, awards, max_days, max_hours, max_holidays, max_groups, group_kind, min_run, max_run, balance, holidays, late_bids)*!
-- record: RoundRow
-- Store the rounds.
INSERT INTO leave_rounds (
    bid_year_id, event_number, round_number, name, awards, max_days, max_hours, max_holidays,
    max_groups, group_kind, min_run, max_run, balance, holidays, late_bids
) VALUES (
    :bid_year_id, :event_number, :round_number, :name, :awards, :max_days, :max_hours,
    :max_holidays, :max_groups, :group_kind, :min_run, :max_run, :balance, :holidays, :late_bids
);

-- name: list_rounds(bid_year_id, event_number)
-- record: RoundRow
-- private
-- Read them back.
SELECT
    bid_year_id, event_number, round_number, name, awards, max_days, max_hours, max_holidays,
    max_groups, group_kind, min_run, max_run, balance, holidays, late_bids
FROM leave_rounds
WHERE bid_year_id = :bid_year_id AND event_number = :event_number;

-- name: seal_rules(bid_year_id, event_number, first_day, last_day, pay_periods, in_lieu, round_balance_up_to)!
-- Put the rows above in force. The guard checks that they drop nothing that is in use.
INSERT INTO leave_rules (
    bid_year_id, event_number, first_day, last_day, pay_periods, in_lieu, round_balance_up_to
) VALUES (
    :bid_year_id, :event_number, :first_day, :last_day, :pay_periods, :in_lieu,
    :round_balance_up_to
);

-- name: find_rules(bid_year_id)^
-- record: RulesInForce
-- types: balance_step float
-- private
-- Which rules are in force, if a year has any.
SELECT bid_year_id, rules_number, first_day, last_day, pay_periods, balance_step
FROM rules_in_force
WHERE bid_year_id = :bid_year_id;

-- name: get_event_payload(bid_year_id, sequence_number)$
-- private
-- What one event says.
SELECT payload
FROM audit_events
WHERE bid_year_id = :bid_year_id AND sequence_number = :sequence_number;
