-- transactional: false

-- From the lock's snapshot on, a rename goes on the record even if it is typed by hand.
-- Two kinds have an event of their own: one that the year's newest event has just announced, and
-- one that an import has staged. verify reports a name that gets past in either way.
-- Names are compared as bytes, since a name may gain a trailing space.
CREATE TRIGGER IF NOT EXISTS users_record_rename AFTER UPDATE ON users
FOR EACH ROW BEGIN
    DECLARE same_name BOOLEAN DEFAULT cast(NEW.name AS BINARY) = cast(OLD.name AS BINARY);
    DECLARE newest BIGINT;
    IF (NEW.initials <> OLD.initials OR NOT same_name) AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = OLD.bid_year_id AND event_type = 'BidYearCanonicalized'
        LOCK IN SHARE MODE
    ) AND NOT EXISTS (
        SELECT 1 FROM staged_changes
        WHERE
            bid_year_id = OLD.bid_year_id AND user_id = OLD.id
            AND NEW.initials = OLD.initials AND cast(name AS BINARY) = cast(NEW.name AS BINARY)
    ) THEN
        SET newest = (
            SELECT sequence_number FROM audit_events
            WHERE bid_year_id = OLD.bid_year_id
            ORDER BY sequence_number DESC LIMIT 1
        );
        IF NOT EXISTS (
            SELECT 1 FROM audit_events
            WHERE
                bid_year_id = OLD.bid_year_id AND sequence_number = newest
                AND event_type = 'UserUpdated' AND user_id = OLD.id
                AND cast(NEW.initials AS BINARY)
                = coalesce(json_unquote(json_extract(payload, '$.after.initials')), OLD.initials)
                AND cast(NEW.name AS BINARY)
                = coalesce(json_unquote(json_extract(payload, '$.after.name')), OLD.name)
        ) THEN
            INSERT INTO audit_events
            (bid_year_id, sequence_number, event_type, actor, user_id, payload)
            VALUES (OLD.bid_year_id, newest + 1, 'UserUpdated', 'database', OLD.id, json_object(
                'user_id', OLD.id, 'initials', NEW.initials, 'name', NEW.name, 'account', user(),
                'before', json_merge_patch('{}', json_object(
                    'initials', nullif(OLD.initials, NEW.initials),
                    'name', CASE WHEN NOT same_name THEN OLD.name END
                )),
                'after', json_merge_patch('{}', json_object(
                    'initials', nullif(NEW.initials, OLD.initials),
                    'name', CASE WHEN NOT same_name THEN NEW.name END
                ))
            ));
        END IF;
    END IF;
END;
