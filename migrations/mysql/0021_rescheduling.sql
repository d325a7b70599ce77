-- transactional: false

-- Windows can be given again once bidding has started: after a snow day, or when a round opens.

DROP TRIGGER IF EXISTS audit_event_types_no_insert;

INSERT IGNORE INTO audit_event_types (code, operation) VALUES
('BidWindowsRescheduled', 'override');

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_insert BEFORE INSERT ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';

DROP TRIGGER IF EXISTS canonical_bid_windows_update_needs_event;

CREATE TRIGGER IF NOT EXISTS canonical_bid_windows_update_needs_event
BEFORE UPDATE ON canonical_bid_windows
FOR EACH ROW BEGIN
    IF NEW.last_event_id <=> OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type IN (
                'BidWindowsComputed', 'BidWindowsRescheduled', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

-- The opening of a round is reason enough.
CREATE TRIGGER IF NOT EXISTS audit_events_reschedule_needs_reason BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF
        NEW.event_type = 'BidWindowsRescheduled'
        AND json_extract(NEW.payload, '$.round_number') IS NULL
        AND coalesce(char_length(trim(json_unquote(json_extract(NEW.payload, '$.reason')))), 0)
        NOT BETWEEN 10 AND 2000 THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'InvalidOverrideReason: a reason is 10 to 2000 characters';
    END IF;
END;
