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
                AND t.round_number = NEW.round_number
                AND q.awards IN ('line', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a line is won in a turn, in a round that awards lines';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM bidder_lines AS b
            WHERE
                b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id
                AND b.area_id = NEW.area_id AND cast(b.pool AS BINARY) = NEW.pool
                AND NEW.takes_seat
                = (NEW.round_number IS NOT NULL AND NOT (b.line_code <=> NEW.line_code))
                AND (NEW.line_code IS NULL AND NEW.round_number IS NULL OR EXISTS (
                    SELECT 1 FROM leave_lines AS l
                    WHERE
                        l.bid_year_id = b.bid_year_id AND l.event_number = b.rules_number
                        AND l.code = NEW.line_code AND NEW.line_code NOT LIKE '% '
                        AND coalesce(l.area_id, b.area_id) = b.area_id
                        AND coalesce(l.pool, b.pool) = b.pool
                ))
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: the line, area, pool or seat is not true of this bidder';
    END IF;
END;

-- Seats and slots are counted after the insert, and with a lock: so of two rivals typing by hand,
-- the later waits for the earlier, and then counts its row.
CREATE TRIGGER IF NOT EXISTS line_changes_within_seats AFTER INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NEW.takes_seat AND EXISTS (
            SELECT 1 FROM bidder_lines AS b
            WHERE b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id AND b.seats < (
                SELECT count(DISTINCT s.user_id) FROM taken_seats AS s
                WHERE
                    s.bid_year_id = NEW.bid_year_id AND s.area_id = NEW.area_id
                    AND s.line_code = NEW.line_code AND s.pool = coalesce(b.line_pool, s.pool)
                LOCK IN SHARE MODE
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: the line has no seat left (line_full)';
    END IF;
END;

-- Each day is a workday of the bidder's line that they do not yet hold, at its true price.
CREATE TRIGGER IF NOT EXISTS leave_awards_are_true BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NEW.round_number IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN round_limits AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.event_number = NEW.event_number
                AND t.round_number = NEW.round_number
                AND q.awards IN ('leave', 'both')
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: leave is won in a turn, in a round that awards leave';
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
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number AND NOT EXISTS (
                SELECT 1 FROM bidder_lines AS b
                INNER JOIN area_rounds AS q ON b.bid_year_id = q.bid_year_id AND b.area_id = q.area_id
                INNER JOIN line_workdays AS w
                    ON
                        b.bid_year_id = w.bid_year_id AND b.rules_number = w.rules_number
                        AND b.line_number = w.line_number
                WHERE
                    b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id AND w.day = d.day
                    AND b.area_id = d.area_id AND cast(b.pool AS BINARY) = d.pool AND b.crew <=> d.crew
                    AND d.is_holiday = w.is_holiday
                    AND d.hours = w.hours * (NOT w.is_holiday OR q.holidays = 'charged')
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidValue: a day is not a workday, or its area, pool, crew or hours are not true';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            INNER JOIN held_leave AS h
                ON d.bid_year_id = h.bid_year_id AND d.user_id = h.user_id AND d.day = h.day
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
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
            SELECT max_days FROM round_limits
            WHERE bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_days)';
    ELSEIF
        (
            SELECT sum(d.hours) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_hours FROM round_limits
            WHERE bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_hours)';
    ELSEIF
        (
            SELECT sum(d.is_holiday) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_holidays FROM round_limits
            WHERE bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past a limit of the round (max_holidays)';
    ELSEIF
        (
            SELECT count(DISTINCT d.group_number) FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
        ) > (
            SELECT max_groups FROM round_limits
            WHERE bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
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
            SELECT 1 FROM round_limits AS q
            INNER JOIN leave_days AS d ON q.bid_year_id = d.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.round_number = NEW.round_number
                AND d.event_number = NEW.event_number AND q.group_kind = 'week'
            GROUP BY d.group_number
            HAVING datediff(max(d.day), min(d.day)) > 6
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a week spans more than seven days (max_groups)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM round_limits AS q
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.round_number = NEW.round_number
                AND q.group_kind = 'run' AND (q.max_groups IS NOT NULL OR q.min_run > 1)
        ) AND EXISTS (
            SELECT 1 FROM (
                SELECT min(d.day) AS first_day, max(d.day) AS last_day, count(*) AS size
                FROM leave_days AS d
                WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                GROUP BY d.group_number
            ) AS run
            WHERE run.size > (
                SELECT max_run FROM round_limits
                WHERE bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
            ) OR run.size <> (
                SELECT count(*) FROM bidder_lines AS b
                INNER JOIN line_workdays AS w
                    ON
                        b.bid_year_id = w.bid_year_id AND b.rules_number = w.rules_number
                        AND b.line_number = w.line_number
                WHERE
                    b.bid_year_id = NEW.bid_year_id AND b.user_id = NEW.user_id
                    AND w.day BETWEEN run.first_day AND run.last_day
                    AND NOT EXISTS (
                        SELECT 1 FROM held_leave AS h
                        WHERE
                            h.bid_year_id = NEW.bid_year_id AND h.user_id = NEW.user_id
                            AND h.day = w.day
                    )
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run is too long, or has a gap (max_groups)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_days AS d
            WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
            GROUP BY d.group_number
            HAVING count(*) < (
                SELECT min_run FROM round_limits
                WHERE
                    bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
                    AND group_kind = 'run'
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: a run is too short (min_run)';
    END IF;
END;

-- The balance is rounded up to a whole number of steps. Hours are in quarters, so a step of 0.25
-- rounds nothing.
CREATE TRIGGER IF NOT EXISTS leave_awards_within_balance BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM round_limits AS q
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.round_number = NEW.round_number
                AND q.balance <> 'none'
        ) AND EXISTS (
            SELECT 1 FROM (
                SELECT
                    b.used, q.balance_step,
                    (coalesce(b.accrued, 0) + b.carried * (q.balance = 'accrued and carried'))
                    / q.balance_step AS steps,
                    (
                        SELECT sum(d.hours) FROM leave_days AS d
                        WHERE d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                    ) AS cost
                FROM round_limits AS q
                INNER JOIN leave_balances AS b ON q.bid_year_id = b.bid_year_id
                WHERE
                    q.bid_year_id = NEW.bid_year_id AND q.round_number = NEW.round_number
                    AND b.user_id = NEW.user_id
            ) AS bid
            WHERE
                cost > 0 AND used + cost
                > balance_step * ceil(steps)
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOverLimit: the bid is past their balance (balance)';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_awards_within_slots AFTER INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            INNER JOIN day_slots AS s
                ON
                    d.bid_year_id = s.bid_year_id AND d.area_id = s.area_id AND d.pool = s.pool
                    AND d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.slots < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE
                        h.bid_year_id = d.bid_year_id AND h.area_id = d.area_id AND h.pool = d.pool
                        AND h.day = d.day
                    LOCK IN SHARE MODE
                )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'SlotsFull: a day has no slot left (slots_full)';
    ELSEIF
        NEW.over_capacity <> 1 AND EXISTS (
            SELECT 1 FROM leave_days AS d
            INNER JOIN day_slots AS s
                ON
                    d.bid_year_id = s.bid_year_id AND d.area_id = s.area_id AND d.pool = s.pool
                    AND d.day = s.day
            WHERE
                d.bid_year_id = NEW.bid_year_id AND d.event_number = NEW.event_number
                AND s.per_crew IS NOT NULL AND s.per_crew < (
                    SELECT count(*) FROM held_leave AS h
                    WHERE
                        h.bid_year_id = d.bid_year_id AND h.area_id = d.area_id AND h.pool = d.pool
                        AND h.day = d.day AND h.crew = d.crew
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
