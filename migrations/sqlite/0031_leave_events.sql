-- A row is added only under the year's newest event, of a fitting type, and never after its seal.
-- Each guard also refuses an id that is taken: REPLACE would delete that row, and fire no trigger.

CREATE TRIGGER leave_rules_insert_needs_event BEFORE INSERT ON leave_rules
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_rules WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_calendar_insert_needs_event BEFORE INSERT ON leave_calendar
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_calendar WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_pools_insert_needs_event BEFORE INSERT ON leave_pools
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_pools WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_pool_types_insert_needs_event BEFORE INSERT ON leave_pool_types
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_pool_types WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_slots_insert_needs_event BEFORE INSERT ON leave_slots
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_slots WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_lines_insert_needs_event BEFORE INSERT ON leave_lines
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_lines WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_line_hours_insert_needs_event BEFORE INSERT ON leave_line_hours
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_line_hours WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_line_holidays_insert_needs_event BEFORE INSERT ON leave_line_holidays
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_line_holidays WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_rounds_insert_needs_event BEFORE INSERT ON leave_rounds
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveRulesSet'
    )
    OR EXISTS (
        SELECT 1 FROM leave_rules
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_rounds WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER round_steps_insert_needs_event BEFORE INSERT ON round_steps
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = CASE NEW.step
                WHEN 'opened' THEN 'RoundOpened' WHEN 'closed' THEN 'RoundClosed'
            END
    )
    OR EXISTS (
        SELECT 1 FROM round_steps
        WHERE
            bid_year_id = NEW.bid_year_id
            AND area_id = NEW.area_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM round_steps WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_turns_insert_needs_event BEFORE INSERT ON leave_turns
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE NEW.outcome
                WHEN 'bid' THEN 'BidPlaced' WHEN 'passed' THEN 'TurnPassed'
                WHEN 'skipped' THEN 'TurnSkipped'
            END
    )
    OR EXISTS (
        SELECT 1 FROM leave_turns
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_turns WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

-- A bid's line comes before the seal on its days, which are priced by it.
CREATE TRIGGER line_changes_insert_needs_event BEFORE INSERT ON line_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE
                WHEN NEW.round_number IS NULL THEN 'UserLineOverridden' ELSE 'BidPlaced'
            END
    )
    OR EXISTS (
        SELECT 1 FROM line_changes
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM line_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER pool_changes_insert_needs_event BEFORE INSERT ON pool_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = 'UserPoolOverridden'
    )
    OR EXISTS (
        SELECT 1 FROM pool_changes
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM pool_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER balance_changes_insert_needs_event BEFORE INSERT ON balance_changes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'LeaveBalancesSet' AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM balance_changes
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM balance_changes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_days_insert_needs_event BEFORE INSERT ON leave_days
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type IN ('BidPlaced', 'LeaveGranted')
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_days WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_awards_insert_needs_event BEFORE INSERT ON leave_awards
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = CASE
                WHEN NEW.round_number IS NULL THEN 'LeaveGranted' ELSE 'BidPlaced'
            END
    )
    OR EXISTS (
        SELECT 1 FROM leave_awards
        WHERE bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM leave_awards WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER leave_cancellations_insert_needs_event BEFORE INSERT ON leave_cancellations
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND user_id = NEW.user_id
            AND event_type = 'LeaveCancelled'
    )
    OR EXISTS (SELECT 1 FROM leave_cancellations WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER wishes_insert_needs_event BEFORE INSERT ON wishes
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type = 'WishesFiled' AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM wish_lists
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND round_number = NEW.round_number
            AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM wishes WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;

CREATE TRIGGER wish_lists_insert_needs_event BEFORE INSERT ON wish_lists
WHEN
    NOT EXISTS (
        SELECT 1 FROM open_events
        WHERE
            bid_year_id = NEW.bid_year_id AND event_number = NEW.event_number
            AND event_type
            = CASE NEW.is_spent WHEN 0 THEN 'WishesFiled' WHEN 1 THEN 'WishesSpent' END
            AND coalesce(user_id, NEW.user_id) = NEW.user_id
    )
    OR EXISTS (
        SELECT 1 FROM wish_lists
        WHERE
            bid_year_id = NEW.bid_year_id
            AND user_id = NEW.user_id AND round_number = NEW.round_number
            AND event_number = NEW.event_number
    )
    OR EXISTS (SELECT 1 FROM wish_lists WHERE id = NEW.id)
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a new row needs a new event of a fitting type');
END;
