-- transactional: false

-- What a bid may take. It is inserted in this order, under one event: its turn, its line, its days,
-- and the row of leave_awards that seals the days. A grant has only the last two, and no round, so
-- no limit of a round matches it.
-- Each refusal ends with the name of its rule.

-- A trigger keeps the sql_mode in which it was made. Under this one, MariaDB wrongly refuses a
-- sum in a view on the trigger's second run.
SET sql_mode = replace(@@sql_mode, 'ONLY_FULL_GROUP_BY', '');

CREATE TRIGGER IF NOT EXISTS line_changes_are_true BEFORE INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN round_limits AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.awards IN ('line', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a line is won in a turn of a round that awards it';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND area_id = NEW.area_id AND cast(pool AS BINARY) = NEW.pool
                AND NEW.takes_seat
                = (NEW.round_number IS NOT NULL AND NOT (line_code <=> NEW.line_code))
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the area, pool or seat is not true of this bidder';
    ELSEIF
        coalesce(NEW.line_code, NEW.round_number) IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM rules_in_force AS r
            INNER JOIN leave_lines AS l
                ON r.bid_year_id = l.bid_year_id AND r.rules_number = l.event_number
            WHERE
                r.bid_year_id = NEW.bid_year_id AND l.code = NEW.line_code
                AND NEW.line_code NOT LIKE '% '
                AND coalesce(l.area_id, NEW.area_id) = NEW.area_id
                AND coalesce(l.pool, NEW.pool) = NEW.pool
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: their area and pool have no such line';
    END IF;
END;

-- Seats and slots are counted after the insert, and with a lock: so of two rivals typing by hand,
-- the later waits for the earlier, and then counts its row.
CREATE TRIGGER IF NOT EXISTS line_changes_within_seats AFTER INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NEW.takes_seat AND EXISTS (
            SELECT 1 FROM bidder_lines AS b
            INNER JOIN leave_lines AS l
                ON
                    b.bid_year_id = l.bid_year_id AND b.rules_number = l.event_number
                    AND b.line_number = l.line_number
            WHERE b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id AND l.seats < (
                SELECT count(DISTINCT s.user_id) FROM taken_seats AS s
                WHERE
                    s.bid_year_id = NEW.bid_year_id AND s.area_id = NEW.area_id
                    AND s.line_code = NEW.line_code AND s.pool = coalesce(l.pool, s.pool)
                LOCK IN SHARE MODE
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: the line has no seat left (line_full)';
    END IF;
END;

-- The seal says truly what the award is judged by, so the guards below can rely on that. Each day
-- is a workday of the bidder's line that they do not yet hold, at its true price.
CREATE TRIGGER IF NOT EXISTS leave_awards_are_true BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM bidder_lines
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND rules_number = NEW.rules_number AND area_id = NEW.area_id
                AND cast(pool AS BINARY) = NEW.pool AND crew <=> NEW.crew
                AND line_number = NEW.line_number
        ) OR NOT (NEW.area_round <=> (
            SELECT coalesce(max(round_number), 1) FROM round_steps
            WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
        ))
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the rules, area, round, pool, crew or line differ';
    ELSEIF
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN leave_rounds AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number AND q.event_number = NEW.rules_number
                AND q.awards IN ('leave', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: leave is won in a turn of a round that awards it';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid has no workday (no_workday)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND NOT EXISTS (
                    SELECT 1 FROM line_workdays AS w
                    INNER JOIN leave_rounds AS q
                        ON w.bid_year_id = q.bid_year_id AND w.rules_number = q.event_number
                    WHERE
                        w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                        AND w.line_number = NEW.line_number AND w.day = d.day
                        AND q.round_number = NEW.area_round AND d.area_id = NEW.area_id
                        AND cast(d.pool AS BINARY) = NEW.pool AND d.crew <=> NEW.crew
                        AND d.is_holiday = w.is_holiday
                        AND d.hours = w.hours * (NOT w.is_holiday OR q.holidays = 'charged')
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a day is not a workday, or its row is not true';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN held_leave AS h ON d.day = h.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: they already hold one of the days';
    END IF;
END;

-- A free holiday has no hours, and is not one of max_days.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_limits BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        (
            SELECT sum(d.hours > 0) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_days FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_days)';
    ELSEIF
        (
            SELECT sum(d.hours) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_hours FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_hours)';
    ELSEIF
        (
            SELECT sum(d.is_holiday) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_holidays FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_holidays)';
    ELSEIF
        (
            SELECT count(DISTINCT d.group_number) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_groups FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_groups)';
    END IF;
END;

-- A week spans seven days at most. A run leaves out no workday, except those already held.
CREATE TRIGGER IF NOT EXISTS leave_awards_in_true_groups BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
                AND group_kind = 'week'
        ) AND EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING datediff(max(d.day), min(d.day)) > 6
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a week spans more than seven days (max_groups)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_rounds AS q
            STRAIGHT_JOIN leave_days AS d ON q.bid_year_id = d.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.event_number = NEW.rules_number
                AND q.round_number = NEW.round_number AND q.group_kind = 'run'
                AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING count(*) < min(q.min_run) OR count(*) > min(q.max_run)
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run is too long or too short (min_run)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_rounds
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.rules_number
                AND round_number = NEW.round_number
                AND group_kind = 'run' AND (max_groups IS NOT NULL OR min_run > 1)
        ) AND EXISTS (
            SELECT 1 FROM (
                SELECT min(d.day) AS first_day, max(d.day) AS last_day, count(*) AS taken
                FROM leave_days AS d
                WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                GROUP BY d.group_number
                HAVING datediff(max(d.day), min(d.day)) >= count(*)
            ) AS run
            WHERE run.taken <> (
                SELECT count(*) FROM line_workdays AS w
                WHERE
                    w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
                    AND w.day BETWEEN run.first_day AND run.last_day
            ) - (
                SELECT count(*) FROM held_leave AS h
                STRAIGHT_JOIN line_workdays AS w ON h.day = w.day
                WHERE
                    h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
                    AND h.day BETWEEN run.first_day AND run.last_day
                    AND w.bid_year_id = NEW.bid_year_id AND w.rules_number = NEW.rules_number
                    AND w.line_number = NEW.line_number
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run has a gap (max_groups)';
    END IF;
END;

-- The balance is rounded up to a whole number of steps. Hours are in quarters, so a step of 0.25
-- rounds nothing. A bid that costs no hours is always within it.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_balance BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        (
            SELECT nullif(sum(d.hours), 0) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT
                coalesce(r.round_balance_up_to, 0.25) * ceil(
                    (coalesce(b.accrued, 0) + b.carried * (q.balance = 'accrued and carried'))
                    / coalesce(r.round_balance_up_to, 0.25)
                ) - b.used
            FROM leave_rounds AS q
            INNER JOIN leave_rules AS r
                ON q.bid_year_id = r.bid_year_id AND q.event_number = r.event_number
            INNER JOIN leave_balances AS b ON q.bid_year_id = b.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.event_number = NEW.rules_number
                AND q.round_number = NEW.round_number AND q.balance <> 'none'
                AND b.user_id = NEW.user_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past their balance (balance)';
    END IF;
END;

-- Each first count is quick, as it takes in cancelled and unsealed days too. The exact one is
-- needed only if that is over.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_slots AFTER INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.slots < (
                    SELECT count(*) FROM leave_days AS x FORCE INDEX (idx_leave_days_slot)
                    WHERE x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                    LOCK IN SHARE MODE
                )
                AND s.slots < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                    LOCK IN SHARE MODE
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: a day has no slot left (slots_full)';
    ELSEIF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            STRAIGHT_JOIN round_slots AS s ON d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.bid_year_id = NEW.bid_year_id AND s.rules_number = NEW.rules_number
                AND s.round_number = NEW.area_round AND s.area_id = NEW.area_id
                AND s.pool = NEW.pool
                AND s.per_crew IS NOT NULL AND s.per_crew < (
                    SELECT count(*) FROM leave_days AS x FORCE INDEX (idx_leave_days_slot)
                    WHERE
                        x.area_id = NEW.area_id AND x.pool = NEW.pool AND x.day = d.day
                        AND x.crew = NEW.crew
                    LOCK IN SHARE MODE
                )
                AND s.per_crew < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE
                        h.area_id = NEW.area_id AND h.pool = NEW.pool AND h.day = d.day
                        AND h.crew = NEW.crew
                    LOCK IN SHARE MODE
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: a day has no slot left for their crew (crew_full)';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_cancellations_of_held_days BEFORE INSERT ON leave_cancellations
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM held_leave
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id AND day = NEW.day
                AND event_number = NEW.award_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: they do not hold that day';
    END IF;
END;
