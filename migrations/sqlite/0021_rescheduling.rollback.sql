DROP TRIGGER audit_events_reschedule_needs_reason;

DROP TRIGGER canonical_bid_windows_update_needs_event;

CREATE TRIGGER canonical_bid_windows_update_needs_event BEFORE UPDATE ON canonical_bid_windows
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type IN (
                'BidWindowsComputed', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )

    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

DROP TRIGGER audit_event_types_no_delete;

-- A type that is on the record stays.
DELETE FROM audit_event_types
WHERE code = 'BidWindowsRescheduled' AND code NOT IN (SELECT e.event_type FROM audit_events AS e);

CREATE TRIGGER audit_event_types_no_delete BEFORE DELETE ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;
