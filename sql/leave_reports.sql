-- name: list_area_leave(bid_year_id, area_id, first_day, last_day)
-- record: LeaveDay
-- types: first_day date, last_day date
-- private
-- The leave that takes an area's slots between two dates, by day and then in the order of award.
SELECT
    h.user_id, u.initials, h.day, h.hours, h.round_number, a.code AS area, h.pool, h.is_holiday,
    h.area_id, h.crew
FROM held_leave AS h
INNER JOIN users AS u ON h.user_id = u.id
INNER JOIN areas AS a ON h.area_id = a.id
WHERE
    h.bid_year_id = :bid_year_id AND h.area_id = :area_id
    AND h.day >= :first_day AND h.day <= :last_day
ORDER BY h.day, h.event_number;

-- name: list_user_leave(bid_year_id, user_id)
-- record: LeaveDay
-- private
-- One user's leave, by day.
SELECT
    h.user_id, u.initials, h.day, h.hours, h.round_number, a.code AS area, h.pool, h.is_holiday,
    h.area_id, h.crew
FROM held_leave AS h
INNER JOIN users AS u ON h.user_id = u.id
INNER JOIN areas AS a ON h.area_id = a.id
WHERE h.bid_year_id = :bid_year_id AND h.user_id = :user_id
ORDER BY h.day;

-- name: count_leave_days(bid_year_id)$
-- private
-- How many days of leave are held in a year.
SELECT count(*) AS day_count
FROM held_leave
WHERE bid_year_id = :bid_year_id;

-- name: list_availability(bid_year_id, area_id)
-- record: Availability
-- types: slots int, taken int, per_crew int?
-- private
-- How full each day of an area is.
SELECT area, pool, day, slots, taken, area_id, per_crew, holiday
FROM leave_availability
WHERE bid_year_id = :bid_year_id AND area_id = :area_id;

-- name: list_misfit_leave(bid_year_id, area_id)
-- record: Misfit
-- types: misfit str
-- private
-- Days held by an area's users that no longer fit them, and what has changed.
SELECT
    u.initials, h.day,
    CASE
        WHEN NOT e.can_bid THEN 'eligibility'
        WHEN h.area_id <> b.area_id THEN 'area'
        WHEN h.pool <> b.pool THEN 'pool'
        WHEN w.id IS NOT NULL AND h.hours IN (0, w.hours) THEN 'holidays'
        ELSE 'line'
    END AS misfit
FROM bidder_lines AS b
INNER JOIN users AS u ON b.user_id = u.id
INNER JOIN canonical_eligibility AS e ON b.bid_year_id = e.bid_year_id AND b.user_id = e.user_id
INNER JOIN held_leave AS h ON b.bid_year_id = h.bid_year_id AND b.user_id = h.user_id
INNER JOIN leave_lines AS l
    ON
        b.bid_year_id = l.bid_year_id AND b.rules_number = l.event_number
        AND b.line_number = l.line_number
INNER JOIN leave_calendar AS c
    ON b.bid_year_id = c.bid_year_id AND b.rules_number = c.event_number AND h.day = c.day
LEFT JOIN leave_line_hours AS w
    ON
        b.bid_year_id = w.bid_year_id AND b.rules_number = w.event_number
        AND b.line_number = w.line_number AND c.day_number % l.cycle_days = w.cycle_day
LEFT JOIN leave_line_holidays AS x
    ON
        b.bid_year_id = x.bid_year_id AND b.rules_number = x.event_number
        AND b.line_number = x.line_number AND h.day = x.day
WHERE
    b.bid_year_id = :bid_year_id AND b.area_id = :area_id AND (
        NOT e.can_bid OR h.area_id <> b.area_id OR h.pool <> b.pool
        OR w.id IS NULL OR h.hours NOT IN (0, w.hours) OR h.is_holiday = (x.id IS NULL)
    )
ORDER BY u.initials, h.day;
