-- transactional: false

-- The bid order is computed once, and from then on changes only by override.

-- A second event of this type would let every position be set anew, with no reason given.
CREATE TRIGGER IF NOT EXISTS audit_events_one_order BEFORE INSERT ON audit_events
FOR EACH ROW BEGIN
    IF NEW.event_type = 'BidOrderComputed' AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
    ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'OperationNotAllowed: the order is computed once; override it';
    END IF;
END;

-- Every action bumps the revision first, so none applies a row that someone else left staged.
CREATE TRIGGER IF NOT EXISTS bid_years_clear_staged AFTER UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF NEW.revision <> OLD.revision THEN
        DELETE FROM staged_changes
        WHERE bid_year_id = NEW.id;
    END IF;
END;
