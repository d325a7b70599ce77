-- From the lock's snapshot on, a rename goes on the record even if it is typed by hand.
-- Two kinds have an event of their own: one that the year's newest event has just announced, and
-- one that an import has staged. verify reports a name that gets past in either way.
CREATE TRIGGER users_record_rename AFTER UPDATE OF initials, name ON users
WHEN
    (NEW.initials, NEW.name) <> (OLD.initials, OLD.name)
    AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = OLD.bid_year_id AND event_type = 'BidYearCanonicalized'
    )
    AND NOT EXISTS (
        SELECT 1 FROM staged_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND user_id = OLD.id
            AND (OLD.initials, name) = (NEW.initials, NEW.name)
    )
BEGIN
    INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, user_id, payload)
    SELECT
        OLD.bid_year_id, newest.sequence_number + 1, 'UserUpdated', 'database', OLD.id,
        json_object(
            'user_id', OLD.id, 'initials', NEW.initials, 'name', NEW.name, 'account', NULL,
            'before', json_patch('{}', json_object(
                'initials', nullif(OLD.initials, NEW.initials), 'name', nullif(OLD.name, NEW.name)
            )),
            'after', json_patch('{}', json_object(
                'initials', nullif(NEW.initials, OLD.initials), 'name', nullif(NEW.name, OLD.name)
            ))
        )
    FROM audit_events AS newest
    WHERE
        newest.bid_year_id = OLD.bid_year_id
        AND newest.sequence_number = (
            SELECT max(sequence_number) FROM audit_events
            WHERE bid_year_id = OLD.bid_year_id
        )
        AND NOT (
            (newest.event_type, newest.user_id) IS ('UserUpdated', OLD.id)
            AND NEW.initials
            = coalesce(json_extract(newest.payload, '$.after.initials'), OLD.initials)
            AND NEW.name = coalesce(json_extract(newest.payload, '$.after.name'), OLD.name)
        );
END;
