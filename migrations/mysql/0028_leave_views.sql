-- transactional: false

-- What holds now, for a DBA to read and for the guards to judge by.
--
-- No subquery here, or in a guard, uses a column of an outer view: MariaDB 10.11 can crash when it
-- runs one a second time. So a view sometimes joins a table only to name the table's own column.
-- The server parses a view for each statement whose guards use it, so those views nest little.
-- STRAIGHT_JOIN and the index hints hold a plan that stale statistics would upset: these tables
-- fill from nothing in minutes, and the server would then read a whole year to find one user.

-- The newest rules of each year. rules_number is the event_number of their rows.
CREATE OR REPLACE VIEW rules_in_force AS
SELECT
    r.bid_year_id, r.event_number AS rules_number, r.first_day, r.last_day, r.pay_periods,
    coalesce(r.round_balance_up_to, 0.25) AS balance_step
FROM leave_rules AS r
WHERE
    NOT EXISTS (
        SELECT 1 FROM leave_rules AS later
        WHERE later.bid_year_id = r.bid_year_id AND later.event_number > r.event_number
    );

-- The rounds of those rules.
CREATE OR REPLACE VIEW round_limits AS
SELECT
    r.bid_year_id, r.rules_number, q.round_number, q.name, q.awards,
    q.max_days, q.max_hours, q.max_holidays, q.max_groups, q.group_kind, q.min_run, q.max_run,
    q.balance, q.holidays, q.late_bids
FROM rules_in_force AS r
INNER JOIN leave_rounds AS q ON r.bid_year_id = q.bid_year_id AND r.rules_number = q.event_number;

-- Each area's latest round. Until one has opened it is round 1, with no step.
CREATE OR REPLACE VIEW area_rounds AS
SELECT
    a.bid_year_id, a.id AS area_id, a.code AS area, q.rules_number, q.round_number, q.holidays,
    s.step, s.event_number AS step_number
FROM areas AS a
LEFT JOIN round_steps AS s
    ON a.bid_year_id = s.bid_year_id AND a.id = s.area_id AND NOT EXISTS (
        SELECT 1 FROM round_steps AS later
        WHERE
            later.bid_year_id = s.bid_year_id AND later.area_id = s.area_id
            AND later.event_number > s.event_number
    )
INNER JOIN round_limits AS q
    ON a.bid_year_id = q.bid_year_id AND coalesce(s.round_number, 1) = q.round_number
WHERE NOT a.is_system;

-- Who has yet to bid, pass or be skipped in their area's open round.
CREATE OR REPLACE VIEW waiting_bidders AS
SELECT s.bid_year_id, s.area_id, s.round_number, m.user_id, o.bid_order
FROM round_steps AS s
INNER JOIN canonical_area_membership AS m ON s.bid_year_id = m.bid_year_id AND s.area_id = m.area_id
INNER JOIN canonical_bid_order AS o ON m.bid_year_id = o.bid_year_id AND m.user_id = o.user_id
WHERE
    s.step = 'opened' AND o.bid_order IS NOT NULL
    AND s.event_number = (
        SELECT max(x.event_number) FROM round_steps AS x
        WHERE x.bid_year_id = s.bid_year_id AND x.area_id = s.area_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM leave_turns AS t FORCE INDEX (leave_turns_outcome_unique)
        WHERE
            t.bid_year_id = m.bid_year_id AND t.user_id = m.user_id
            AND t.round_number = s.round_number
    );

-- Turns taken with nobody waiting ahead, and no event since that could have changed the order.
-- Whoever is next after one of these need not look further up it.
CREATE OR REPLACE VIEW cleared_turns AS
SELECT t.bid_year_id, t.area_id, t.round_number, t.bid_order
FROM leave_turns AS t
WHERE
    t.in_turn AND NOT EXISTS (
        SELECT 1 FROM audit_event_types AS k
        STRAIGHT_JOIN audit_events AS e FORCE INDEX (idx_audit_events_type) ON k.code = e.event_type
        WHERE
            e.bid_year_id = t.bid_year_id AND e.sequence_number > t.event_number
            AND k.code IN (
                'UserBidOrderOverridden', 'UserSeniorityOverridden',
                'UserAreaAssignmentOverridden', 'UserEligibilityOverridden'
            )
    );

-- The line that each user last won or was given. A won line lapses with a transfer.
CREATE OR REPLACE VIEW standing_lines AS
SELECT c.bid_year_id, c.user_id, c.line_code, c.round_number, c.event_number
FROM line_changes AS c FORCE INDEX (idx_line_changes_user)
WHERE
    NOT EXISTS (
        SELECT 1 FROM line_changes AS later FORCE INDEX (idx_line_changes_user)
        WHERE
            later.bid_year_id = c.bid_year_id AND later.user_id = c.user_id
            AND later.event_number > c.event_number
    )
    AND NOT EXISTS (
        SELECT 1 FROM canonical_area_membership AS m
        INNER JOIN audit_events AS transfer ON m.last_event_id = transfer.id
        WHERE
            m.bid_year_id = c.bid_year_id AND m.user_id = c.user_id
            AND transfer.sequence_number > c.event_number AND c.round_number IS NOT NULL
    );

-- Each user's pool: the one given, while the rules have it, else their type's, else Main. And the
-- line that they work: their standing line, else the first that lists their crew, else line 0.
CREATE OR REPLACE VIEW bidder_lines AS
SELECT
    m.bid_year_id, m.user_id, m.area_id, c.crew, p.pool, p.event_number AS rules_number,
    l.line_number, l.code AS line_code, l.pool AS line_pool, l.seats
FROM canonical_area_membership AS m
STRAIGHT_JOIN canonical_crew AS c ON m.bid_year_id = c.bid_year_id AND m.user_id = c.user_id
STRAIGHT_JOIN users AS u ON m.user_id = u.id
STRAIGHT_JOIN leave_pools AS p ON m.bid_year_id = p.bid_year_id
STRAIGHT_JOIN leave_lines AS l ON m.bid_year_id = l.bid_year_id AND p.event_number = l.event_number
WHERE
    p.event_number
    = (SELECT max(r.event_number) FROM leave_rules AS r WHERE r.bid_year_id = m.bid_year_id)
    AND p.pool = coalesce((
        SELECT given.pool FROM leave_pools AS given
        WHERE
            given.bid_year_id = m.bid_year_id AND given.event_number = p.event_number
            AND given.pool = (
                SELECT x.pool FROM pool_changes AS x FORCE INDEX (idx_pool_changes_user)
                WHERE x.bid_year_id = m.bid_year_id AND x.user_id = m.user_id
                ORDER BY x.event_number DESC LIMIT 1
            )
    ), (
        SELECT t.pool FROM leave_pool_types AS t
        WHERE
            t.bid_year_id = m.bid_year_id AND t.event_number = p.event_number
            AND t.user_type = u.user_type
    ), 'Main')
    AND l.line_number = coalesce((
        SELECT x.line_number FROM standing_lines AS s
        STRAIGHT_JOIN leave_lines AS x ON s.bid_year_id = x.bid_year_id AND s.line_code = x.code
        WHERE
            s.bid_year_id = m.bid_year_id AND s.user_id = m.user_id
            AND x.event_number = p.event_number
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), (
        SELECT x.line_number FROM leave_lines AS x
        WHERE
            x.bid_year_id = m.bid_year_id AND x.event_number = p.event_number
            AND find_in_set(c.crew, x.crews)
            AND coalesce(x.area_id, m.area_id) = m.area_id AND coalesce(x.pool, p.pool) = p.pool
        ORDER BY x.line_number LIMIT 1
    ), 0);

-- Each line's workdays, under each setting of the rules.
CREATE OR REPLACE VIEW line_workdays AS
SELECT
    l.bid_year_id, l.event_number AS rules_number, l.line_number, c.day, h.hours,
    x.id IS NOT NULL AS is_holiday
FROM leave_lines AS l
STRAIGHT_JOIN leave_calendar AS c
    ON l.bid_year_id = c.bid_year_id AND l.event_number = c.event_number
STRAIGHT_JOIN leave_line_hours AS h
    ON
        l.bid_year_id = h.bid_year_id AND l.event_number = h.event_number
        AND l.line_number = h.line_number AND c.day_number % l.cycle_days = h.cycle_day
LEFT JOIN leave_line_holidays AS x
    ON
        l.bid_year_id = x.bid_year_id AND l.event_number = x.event_number
        AND l.line_number = x.line_number AND c.day = x.day;

-- The seats that are taken. One is given up by working another line or by a transfer, and is free
-- once the round in which that happened has closed.
CREATE OR REPLACE VIEW taken_seats AS
SELECT c.bid_year_id, c.area_id, c.pool, c.line_code, c.user_id
FROM line_changes AS c FORCE INDEX (idx_line_changes_line)
INNER JOIN round_steps AS q ON c.bid_year_id = q.bid_year_id AND c.area_id = q.area_id
WHERE
    c.takes_seat
    AND NOT EXISTS (
        SELECT 1 FROM round_steps AS later
        WHERE
            later.bid_year_id = q.bid_year_id AND later.area_id = q.area_id
            AND later.event_number > q.event_number
    )
    AND NOT EXISTS (
        SELECT 1 FROM line_changes AS later FORCE INDEX (idx_line_changes_user)
        WHERE
            later.bid_year_id = c.bid_year_id AND later.user_id = c.user_id
            AND later.event_number > c.event_number AND NOT (later.line_code <=> c.line_code)
            AND (q.step = 'closed' OR later.event_number < q.event_number)
    )
    AND NOT EXISTS (
        SELECT 1 FROM audit_events AS transfer FORCE INDEX (idx_audit_events_type)
        WHERE
            transfer.bid_year_id = c.bid_year_id AND transfer.user_id = c.user_id
            AND transfer.event_type = 'UserAreaAssignmentOverridden'
            AND transfer.sequence_number > c.event_number
            AND (q.step = 'closed' OR transfer.sequence_number < q.event_number)
    );

-- The leave that is held: sealed, and not cancelled.
CREATE OR REPLACE VIEW held_leave AS
SELECT
    d.bid_year_id, d.user_id, d.day, d.hours, a.round_number, d.area_id, d.pool, d.crew,
    d.is_holiday, d.event_number
FROM leave_days AS d FORCE INDEX (idx_leave_days_user, idx_leave_days_slot)
STRAIGHT_JOIN leave_awards AS a ON d.bid_year_id = a.bid_year_id AND d.event_number = a.event_number
WHERE
    NOT EXISTS (
        SELECT 1 FROM leave_cancellations AS x
        WHERE x.bid_year_id = d.bid_year_id AND x.award_number = d.event_number AND x.day = d.day
    );

-- The slots of each area, pool and day, in each round of each setting of the rules.
CREATE OR REPLACE VIEW round_slots AS
SELECT
    q.bid_year_id, q.event_number AS rules_number, q.round_number, a.id AS area_id, p.pool, c.day,
    coalesce(s.per_day, 0) AS slots, s.per_crew
FROM leave_rounds AS q
INNER JOIN areas AS a ON q.bid_year_id = a.bid_year_id
INNER JOIN leave_pools AS p ON q.bid_year_id = p.bid_year_id AND q.event_number = p.event_number
INNER JOIN leave_calendar AS c ON q.bid_year_id = c.bid_year_id AND q.event_number = c.event_number
LEFT JOIN leave_slots AS s
    ON q.bid_year_id = s.bid_year_id AND q.event_number = s.event_number AND s.slot_number = (
        SELECT x.slot_number FROM leave_slots AS x
        WHERE
            x.bid_year_id = q.bid_year_id AND x.event_number = q.event_number
            AND coalesce(x.area_id, a.id) = a.id AND coalesce(x.pool, p.pool) = p.pool
            AND c.day BETWEEN coalesce(x.from_day, c.day) AND coalesce(x.to_day, c.day)
            AND (x.rounds IS NULL OR find_in_set(q.round_number, x.rounds))
            AND (x.weekdays IS NULL OR find_in_set(c.weekday, x.weekdays))
        ORDER BY x.slot_number DESC LIMIT 1
    );

-- Each day's slots, by its area's latest round, and how many are taken.
-- Without MERGE, MySQL would count every year's days to find one.
CREATE OR REPLACE ALGORITHM = MERGE VIEW leave_availability AS
SELECT
    q.bid_year_id, q.area_id, q.area, p.pool, c.day, c.holiday, s.slots, s.per_crew,
    (
        SELECT count(*) FROM held_leave AS h
        WHERE h.area_id = a.id AND h.pool = p.pool AND h.day = c.day
    ) AS taken
FROM area_rounds AS q
INNER JOIN areas AS a ON q.area_id = a.id
INNER JOIN leave_pools AS p ON q.bid_year_id = p.bid_year_id AND q.rules_number = p.event_number
INNER JOIN leave_calendar AS c ON q.bid_year_id = c.bid_year_id AND q.rules_number = c.event_number
INNER JOIN round_slots AS s
    ON
        q.bid_year_id = s.bid_year_id AND q.rules_number = s.rules_number
        AND q.round_number = s.round_number AND q.area_id = s.area_id
        AND p.pool = s.pool AND c.day = s.day;

-- What each user earns in each pay period, under 5 U.S.C. 6303: by the years of service that are
-- complete on its first day. Each setting of the rules has its own periods.
CREATE OR REPLACE VIEW period_accruals AS
SELECT
    r.bid_year_id, r.event_number AS rules_number, u.user_id, c.pay_period,
    CASE
        WHEN timestampdiff(YEAR, u.scd_date, c.day) >= 15 THEN 8
        WHEN timestampdiff(YEAR, u.scd_date, c.day) < 3 THEN 4
        WHEN c.pay_period = r.pay_periods THEN 10
        ELSE 6
    END AS hours
FROM effective_users AS u
STRAIGHT_JOIN leave_rules AS r ON u.bid_year_id = r.bid_year_id
STRAIGHT_JOIN leave_calendar AS c FORCE INDEX (idx_leave_calendar_period)
    ON r.bid_year_id = c.bid_year_id AND r.event_number = c.event_number
WHERE c.pay_period BETWEEN 1 AND r.pay_periods AND c.day >= u.scd_date;

-- Each user's hours. accrued is null for someone who has no service date, and was given none.
CREATE OR REPLACE ALGORITHM = MERGE VIEW leave_balances AS
SELECT
    u.bid_year_id, u.id AS user_id, u.initials,
    coalesce(b.accrued, (
        SELECT sum(p.hours) FROM period_accruals AS p
        WHERE p.bid_year_id = u.bid_year_id AND p.rules_number = r.event_number AND p.user_id = u.id
    ), CASE WHEN e.scd_date IS NOT NULL THEN 0 END) AS accrued,
    coalesce(b.carried, 0) AS carried,
    coalesce((
        SELECT sum(h.hours) FROM held_leave AS h
        WHERE h.bid_year_id = u.bid_year_id AND h.user_id = u.id
    ), 0) AS used,
    b.accrued IS NOT NULL OR e.scd_date IS NOT NULL AS is_known
FROM users AS u
INNER JOIN effective_users AS e ON u.id = e.user_id
INNER JOIN leave_rules AS r
    ON u.bid_year_id = r.bid_year_id AND r.event_number = (
        SELECT max(x.event_number) FROM leave_rules AS x WHERE x.bid_year_id = u.bid_year_id
    )
LEFT JOIN balance_changes AS b FORCE INDEX (balance_changes_user_unique)
    ON u.bid_year_id = b.bid_year_id AND u.id = b.user_id AND NOT EXISTS (
        SELECT 1 FROM balance_changes AS later FORCE INDEX (balance_changes_user_unique)
        WHERE
            later.bid_year_id = b.bid_year_id AND later.user_id = b.user_id
            AND later.event_number > b.event_number
    );

-- Each bidder's latest wishes for each round.
CREATE OR REPLACE VIEW filed_wishes AS
SELECT
    l.bid_year_id, l.user_id, l.round_number, l.event_number,
    w.wish_rank, w.line_code, w.first_day, w.last_day,
    spent.id IS NOT NULL AS is_spent
FROM wish_lists AS l FORCE INDEX (wish_lists_user_unique)
STRAIGHT_JOIN wishes AS w FORCE INDEX (idx_wishes_list)
    ON
        l.bid_year_id = w.bid_year_id AND l.user_id = w.user_id
        AND l.round_number = w.round_number AND l.event_number = w.event_number
LEFT JOIN wish_lists AS spent FORCE INDEX (wish_lists_user_unique)
    ON
        l.bid_year_id = spent.bid_year_id AND l.user_id = spent.user_id
        AND l.round_number = spent.round_number AND l.event_number < spent.event_number
WHERE
    NOT l.is_spent AND NOT EXISTS (
        SELECT 1 FROM wish_lists AS later FORCE INDEX (wish_lists_user_unique)
        WHERE
            later.bid_year_id = l.bid_year_id AND later.user_id = l.user_id
            AND later.round_number = l.round_number AND later.event_number > l.event_number
            AND NOT later.is_spent
    );
