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
