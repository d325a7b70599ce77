-- The bid order is computed once, and from then on changes only by override.

-- A second event of this type would let every position be set anew, with no reason given.
CREATE TRIGGER audit_events_one_order BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidOrderComputed' AND EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidOrderComputed'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the order is computed once; override it');
END;

-- Every action bumps the revision first, so none applies a row that someone else left staged.
CREATE TRIGGER bid_years_clear_staged AFTER UPDATE OF revision ON bid_years
WHEN NEW.revision <> OLD.revision
BEGIN
    DELETE FROM staged_changes
    WHERE bid_year_id = NEW.id;
END;
