-- name: get_bidder(bid_year_id, user_id)^
-- record: Bidder
-- types: pool str
-- private
-- Where a user bids, and on which line. A year with no rules has no row.
SELECT b.user_id, u.initials, b.area_id, b.crew, b.pool, b.line_number, b.line_code, o.bid_order
FROM bidder_lines AS b
INNER JOIN users AS u ON b.user_id = u.id
INNER JOIN canonical_bid_order AS o ON b.bid_year_id = o.bid_year_id AND b.user_id = o.user_id
WHERE b.bid_year_id = :bid_year_id AND b.user_id = :user_id;

-- name: list_area_bidders(bid_year_id, area_id)
-- record: Bidder
-- private
-- The same, for each user of an area.
SELECT b.user_id, u.initials, b.area_id, b.crew, b.pool, b.line_number, b.line_code, o.bid_order
FROM bidder_lines AS b
INNER JOIN users AS u ON b.user_id = u.id
INNER JOIN canonical_bid_order AS o ON b.bid_year_id = o.bid_year_id AND b.user_id = o.user_id
WHERE b.bid_year_id = :bid_year_id AND b.area_id = :area_id;

-- name: list_workdays(bid_year_id, rules_number, line_number, first_day, last_day)
-- record: Workday
-- types: is_holiday bool, first_day date, last_day date
-- private
-- A line's workdays between two dates.
SELECT day, hours, is_holiday
FROM line_workdays
WHERE
    bid_year_id = :bid_year_id AND rules_number = :rules_number AND line_number = :line_number
    AND day >= :first_day AND day <= :last_day
ORDER BY day;

-- name: list_held_days(bid_year_id, user_id)
-- record: HeldDay
-- private
-- The days that one user holds, and the award of each.
SELECT day, hours, area_id, pool, event_number
FROM held_leave
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: list_area_held_days(bid_year_id, area_id)
-- record: UserDay
-- private
-- The days that an area's users hold, whichever area's slots they take.
SELECT h.user_id, h.day
FROM canonical_area_membership AS m
CROSS JOIN held_leave AS h ON m.bid_year_id = h.bid_year_id AND m.user_id = h.user_id
WHERE m.bid_year_id = :bid_year_id AND m.area_id = :area_id;

-- name: list_day_slots(bid_year_id, rules_number, round_number, area_id, first_day, last_day)
-- record: DaySlots
-- types: slots int, per_crew int?, first_day date, last_day date
-- private
-- The slots of an area's pools in a round, between two dates.
SELECT pool, day, slots, per_crew
FROM round_slots
WHERE
    bid_year_id = :bid_year_id AND rules_number = :rules_number AND round_number = :round_number
    AND area_id = :area_id AND day >= :first_day AND day <= :last_day;

-- name: list_taken_seats(bid_year_id, area_id)
-- record: TakenSeat
-- private
-- Who has a seat on which of an area's lines.
SELECT DISTINCT s.line_code, s.pool, u.initials
FROM taken_seats AS s
INNER JOIN users AS u ON s.user_id = u.id
WHERE s.bid_year_id = :bid_year_id AND s.area_id = :area_id;

-- name: insert_line_change(bid_year_id, event_number, user_id, area_id, pool, line_code, round_number, takes_seat, reason)!
-- Put a user on a line. The guard counts the seats.
INSERT INTO line_changes (
    bid_year_id, event_number, user_id, area_id, pool, line_code, round_number, takes_seat,
    reason
) VALUES (
    :bid_year_id, :event_number, :user_id, :area_id, :pool, :line_code, :round_number,
    :takes_seat, :reason
);

-- name: insert_leave_days(bid_year_id, event_number, user_id, day, area_id, pool, crew, hours, is_holiday, group_number)*!
-- record: NewLeaveDay
-- Name the days of a bid or a grant.
INSERT INTO leave_days (
    bid_year_id, event_number, user_id, day, area_id, pool, crew, hours, is_holiday,
    group_number
) VALUES (
    :bid_year_id, :event_number, :user_id, :day, :area_id, :pool, :crew, :hours, :is_holiday,
    :group_number
);

-- name: seal_award(bid_year_id, event_number, user_id, round_number, rules_number, area_id, area_round, pool, crew, line_number, over_capacity, reason)!
-- Make those days count. The guards judge them against the limits, the balance and the slots.
INSERT INTO leave_awards (
    bid_year_id, event_number, user_id, round_number, rules_number, area_id, area_round, pool, crew,
    line_number, over_capacity, reason
) VALUES (
    :bid_year_id, :event_number, :user_id, :round_number, :rules_number, :area_id, :area_round,
    :pool, :crew, :line_number, :over_capacity, :reason
);

-- name: insert_cancellations(bid_year_id, event_number, user_id, award_number, day, reason)*!
-- record: NewCancellation
-- Give days back.
INSERT INTO leave_cancellations (bid_year_id, event_number, user_id, award_number, day, reason)
VALUES (:bid_year_id, :event_number, :user_id, :award_number, :day, :reason);

-- name: insert_pool_change(bid_year_id, event_number, user_id, pool, reason)!
-- Put a user in a pool, or back in that of their type.
INSERT INTO pool_changes (bid_year_id, event_number, user_id, pool, reason)
VALUES (:bid_year_id, :event_number, :user_id, :pool, :reason);

-- name: find_given_line(bid_year_id, user_id)$
-- private
-- The line that a user has won or been given, if that still stands.
SELECT line_code
FROM standing_lines
WHERE bid_year_id = :bid_year_id AND user_id = :user_id;

-- name: find_given_pool(bid_year_id, user_id)$
-- private
-- The pool that a user was last given.
SELECT pool
FROM pool_changes
WHERE bid_year_id = :bid_year_id AND user_id = :user_id
ORDER BY event_number DESC
LIMIT 1;
