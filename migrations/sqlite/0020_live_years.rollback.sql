-- This fails, before anything else is changed, if a void year's number has been used again.
CREATE UNIQUE INDEX bid_years_canonical_address_unique ON bid_years (canonical_address);

DROP INDEX bid_years_year_unique;

CREATE UNIQUE INDEX bid_years_year_unique ON bid_years (year);

DROP INDEX bid_years_active_unique;

CREATE UNIQUE INDEX bid_years_active_unique ON bid_years (lifecycle_state)
WHERE lifecycle_state = 'BiddingActive';

DROP INDEX idx_bid_years_year;

DROP TRIGGER bid_years_one_active;

CREATE TRIGGER bid_years_one_active BEFORE UPDATE ON bid_years
WHEN
    OLD.lifecycle_state = 'Canonicalized' AND NEW.lifecycle_state = 'BiddingActive'
    AND EXISTS (SELECT 1 FROM bid_years WHERE lifecycle_state = 'BiddingActive')
BEGIN
    SELECT RAISE(ABORT, 'AnotherBidYearAlreadyActive: close the active year first');
END;

DROP TRIGGER bid_years_keys_on_insert;

CREATE TRIGGER bid_years_keys_on_insert BEFORE INSERT ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'DuplicateBidYear: that year already exists')
    WHERE EXISTS (SELECT 1 FROM bid_years WHERE year = NEW.year);

    SELECT RAISE(ABORT, 'ImmutableRecord: a row cannot be replaced')
    WHERE EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.id);
END;

DROP TRIGGER bid_years_keys_on_update;

CREATE TRIGGER bid_years_keys_on_update BEFORE UPDATE ON bid_years
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: id and created_at never change')
    WHERE (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at);

    SELECT RAISE(ABORT, 'DuplicateBidYear: that year already exists')
    WHERE NEW.year <> OLD.year AND EXISTS (SELECT 1 FROM bid_years WHERE year = NEW.year);
END;

ALTER TABLE bid_years DROP COLUMN live_year;

ALTER TABLE bid_years DROP COLUMN voided_at;
