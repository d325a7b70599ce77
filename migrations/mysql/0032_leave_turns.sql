-- transactional: false

-- Rounds go in order, and nobody bids while a senior is still waiting.

-- A trigger keeps the sql_mode in which it was made. Under this one, MariaDB wrongly refuses a
-- sum in a view on the trigger's second run.
SET sql_mode = replace(@@sql_mode, 'ONLY_FULL_GROUP_BY', '');

-- New rules keep what the bidding has come to rest on.
CREATE TRIGGER IF NOT EXISTS leave_rules_keep_what_is_used BEFORE INSERT ON leave_rules
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM round_steps AS s
            WHERE s.bid_year_id = NEW.bid_year_id AND NOT EXISTS (
                SELECT 1 FROM leave_rounds AS q
                WHERE
                    q.bid_year_id = s.bid_year_id AND q.event_number = NEW.event_number
                    AND q.round_number = s.round_number
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a round that has opened';
    ELSEIF
        EXISTS (
            SELECT 1 FROM line_changes AS c
            WHERE c.bid_year_id = NEW.bid_year_id AND c.round_number IS NOT NULL AND NOT EXISTS (
                SELECT 1 FROM leave_lines AS l
                WHERE
                    l.bid_year_id = c.bid_year_id AND l.event_number = NEW.event_number
                    AND l.code = c.line_code
                    AND coalesce(l.area_id, c.area_id) = c.area_id
                    AND coalesce(l.pool, c.pool) = c.pool
            )
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a line that was won';
    ELSEIF
        EXISTS (
            SELECT 1 FROM held_leave
            WHERE bid_year_id = NEW.bid_year_id AND day NOT BETWEEN NEW.first_day AND NEW.last_day
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the rules cannot drop a day that is held';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_in_order BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'BidOrderNotComputed: a round needs the bid order';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM area_rounds AS q
            INNER JOIN round_limits AS n ON q.bid_year_id = n.bid_year_id
            WHERE
                q.bid_year_id = NEW.bid_year_id AND q.area_id = NEW.area_id
                AND n.round_number = NEW.round_number
                AND CASE q.step
                    WHEN 'opened' THEN NEW.step = 'closed' AND n.round_number = q.round_number
                    WHEN 'closed' THEN NEW.step = 'opened' AND n.round_number = q.round_number + 1
                    ELSE NEW.step = 'opened' AND n.round_number = 1
                END
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidStateTransition: rounds open and close in order';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_open_needs_balances BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NEW.step = 'opened' AND EXISTS (
            SELECT 1 FROM round_limits
            WHERE
                bid_year_id = NEW.bid_year_id AND round_number = NEW.round_number
                AND balance <> 'none'
        ) AND EXISTS (
            SELECT 1 FROM canonical_area_membership AS m
            INNER JOIN canonical_eligibility AS e
                ON m.bid_year_id = e.bid_year_id AND m.user_id = e.user_id
            INNER JOIN leave_balances AS b
                ON m.bid_year_id = b.bid_year_id AND m.user_id = b.user_id
            WHERE
                m.bid_year_id = NEW.bid_year_id AND m.area_id = NEW.area_id
                AND e.can_bid AND NOT b.is_known
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: this round needs a balance for every bidder';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_close_needs_everyone BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NEW.step = 'closed' AND EXISTS (
            SELECT 1 FROM waiting_bidders
            WHERE bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'RoundNotFinished: a bidder is still waiting';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS bid_years_close_needs_rounds_closed BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        NEW.lifecycle_state = 'BiddingClosed' AND OLD.lifecycle_state = 'BiddingActive' AND (
            SELECT sum(step = 'opened') - sum(step = 'closed') FROM round_steps
            WHERE bid_year_id = OLD.id
        ) > 0
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'RoundNotFinished: a round is still open';
    END IF;
END;

-- A turn is taken once, except that one who was skipped may bid late if the round allows. Only a
-- skip may come while a senior is waiting. A round is open while it has one step of its two.
CREATE TRIGGER IF NOT EXISTS leave_turns_in_turn BEFORE INSERT ON leave_turns
FOR EACH ROW BEGIN
    IF
        (
            SELECT count(*) FROM round_steps
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number
        ) <> 1
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NoOpenRound: that round is not open in their area';
    ELSEIF
        NOT EXISTS (
            SELECT 1 FROM canonical_bid_order AS o
            INNER JOIN canonical_area_membership AS m
                ON o.bid_year_id = m.bid_year_id AND o.user_id = m.user_id
            WHERE
                o.bid_year_id = NEW.bid_year_id AND o.user_id = NEW.user_id
                AND m.area_id = NEW.area_id AND o.bid_order = NEW.bid_order
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: they do not bid at that position (not_your_turn)';
    ELSEIF
        EXISTS (
            SELECT 1 FROM leave_turns AS t
            INNER JOIN leave_rounds AS q
                ON t.bid_year_id = q.bid_year_id AND t.round_number = q.round_number
            WHERE
                t.bid_year_id = NEW.bid_year_id AND t.user_id = NEW.user_id
                AND t.round_number = NEW.round_number
                AND q.event_number = (
                    SELECT max(event_number) FROM leave_rules WHERE bid_year_id = NEW.bid_year_id
                )
                AND NOT (t.outcome = 'skipped' AND NEW.outcome = 'bid' AND q.late_bids)
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: they have had their turn (not_your_turn)';
    ELSEIF
        NOT (NEW.outcome <=> 'skipped' AND NEW.in_turn <=> 0) AND NOT EXISTS (
            SELECT 1 FROM cleared_turns
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND round_number = NEW.round_number AND bid_order = NEW.bid_order - 1
        ) AND EXISTS (
            SELECT 1 FROM waiting_bidders
            WHERE
                bid_year_id = NEW.bid_year_id AND area_id = NEW.area_id
                AND bid_order < NEW.bid_order
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'NotYourTurn: a senior is waiting (not_your_turn)';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS wish_lists_before_turn BEFORE INSERT ON wish_lists
FOR EACH ROW BEGIN
    IF
        EXISTS (
            SELECT 1 FROM leave_turns
            WHERE
                bid_year_id = NEW.bid_year_id AND user_id = NEW.user_id
                AND round_number = NEW.round_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: their turn in that round is over';
    END IF;
END;
