-- Windows can be given again once bidding has started: after a snow day, or when a round opens.

DROP TRIGGER audit_event_types_no_insert;

INSERT OR IGNORE INTO audit_event_types (code, operation) VALUES
('BidWindowsRescheduled', 'override');

CREATE TRIGGER audit_event_types_no_insert BEFORE INSERT ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

DROP TRIGGER canonical_bid_windows_update_needs_event;

CREATE TRIGGER canonical_bid_windows_update_needs_event BEFORE UPDATE ON canonical_bid_windows
WHEN
    NEW.last_event_id IS OLD.last_event_id OR NOT EXISTS (
        SELECT 1 FROM open_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND audit_event_id = NEW.last_event_id
            AND coalesce(user_id, OLD.user_id) = OLD.user_id
            AND event_type IN (
                'BidWindowsComputed', 'BidWindowsRescheduled', 'UserBidWindowOverridden',
                'UserBidWindowOverrideCleared', 'UserEligibilityOverridden'
            )
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: a change needs a new event of a fitting type');
END;

-- The opening of a round is reason enough.
CREATE TRIGGER audit_events_reschedule_needs_reason BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidWindowsRescheduled'
    AND json_extract(NEW.payload, '$.round_number') IS NULL
    AND coalesce(length(trim(json_extract(NEW.payload, '$.reason'))), 0)
    NOT BETWEEN 10 AND 2000
BEGIN
    SELECT RAISE(ABORT, 'InvalidOverrideReason: a reason is 10 to 2000 characters');
END;
