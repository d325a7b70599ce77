DROP TRIGGER IF EXISTS audit_events_reschedule_needs_reason;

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
                'BidWindowsComputed', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )
        LOCK IN SHARE MODE
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a change needs a new event of a fitting type';
    END IF;
END;

DROP TRIGGER IF EXISTS audit_event_types_no_delete;

-- A type that is on the record stays.
DELETE FROM audit_event_types
WHERE code = 'BidWindowsRescheduled' AND code NOT IN (SELECT e.event_type FROM audit_events AS e);

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_delete BEFORE DELETE ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';
