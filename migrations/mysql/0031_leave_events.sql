-- transactional: false

-- A row is added only under the year's newest event, of a fitting type, and never after its seal.
-- LOCK IN SHARE MODE waits for an action that is under way, and then sees its event.

CREATE TRIGGER IF NOT EXISTS leave_rules_insert_needs_event BEFORE INSERT ON leave_rules
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_calendar_insert_needs_event BEFORE INSERT ON leave_calendar
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_pools_insert_needs_event BEFORE INSERT ON leave_pools
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_pool_types_insert_needs_event BEFORE INSERT ON leave_pool_types
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_slots_insert_needs_event BEFORE INSERT ON leave_slots
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_lines_insert_needs_event BEFORE INSERT ON leave_lines
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_line_hours_insert_needs_event BEFORE INSERT ON leave_line_hours
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_line_holidays_insert_needs_event
BEFORE INSERT ON leave_line_holidays
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_rounds_insert_needs_event BEFORE INSERT ON leave_rounds
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveRulesSet'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_rules
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS round_steps_insert_needs_event BEFORE INSERT ON round_steps
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = CASE NEW.step
                    WHEN 'opened' THEN 'RoundOpened' WHEN 'closed' THEN 'RoundClosed'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM round_steps
            WHERE
                bid_year_id = NEW.bid_year_id
                AND area_id = NEW.area_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_turns_insert_needs_event BEFORE INSERT ON leave_turns
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE NEW.outcome
                    WHEN 'bid' THEN 'BidPlaced' WHEN 'passed' THEN 'TurnPassed'
                    WHEN 'skipped' THEN 'TurnSkipped'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_turns
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

-- A bid's line comes before the seal on its days, which are priced by it.
CREATE TRIGGER IF NOT EXISTS line_changes_insert_needs_event BEFORE INSERT ON line_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE
                    WHEN NEW.round_number IS NULL THEN 'UserLineOverridden' ELSE 'BidPlaced'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM line_changes
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS pool_changes_insert_needs_event BEFORE INSERT ON pool_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = 'UserPoolOverridden'
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM pool_changes
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS balance_changes_insert_needs_event BEFORE INSERT ON balance_changes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'LeaveBalancesSet' AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM balance_changes
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_days_insert_needs_event BEFORE INSERT ON leave_days
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type IN ('BidPlaced', 'LeaveGranted')
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_awards_insert_needs_event BEFORE INSERT ON leave_awards
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = CASE
                    WHEN NEW.round_number IS NULL THEN 'LeaveGranted' ELSE 'BidPlaced'
                END
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM leave_awards
            WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS leave_cancellations_insert_needs_event
BEFORE INSERT ON leave_cancellations
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND user_id = NEW.user_id
                AND event_type = 'LeaveCancelled'
            LOCK IN SHARE MODE
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS wishes_insert_needs_event BEFORE INSERT ON wishes
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type = 'WishesFiled' AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM wish_lists
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND round_number = NEW.round_number
                AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;

CREATE TRIGGER IF NOT EXISTS wish_lists_insert_needs_event BEFORE INSERT ON wish_lists
FOR EACH ROW BEGIN
    IF
        NOT EXISTS (
            SELECT 1 FROM open_events
            WHERE
                bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
                AND event_type
                = CASE NEW.is_spent WHEN 0 THEN 'WishesFiled' WHEN 1 THEN 'WishesSpent' END
                AND coalesce(user_id, NEW.user_id) = NEW.user_id
            LOCK IN SHARE MODE
        )
        OR EXISTS (
            SELECT 1 FROM wish_lists
            WHERE
                bid_year_id = NEW.bid_year_id
                AND user_id = NEW.user_id AND round_number = NEW.round_number
                AND event_number = NEW.event_number
        )
    THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a new row needs a new event of a fitting type';
    END IF;
END;
