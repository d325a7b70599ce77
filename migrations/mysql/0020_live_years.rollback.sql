-- This fails, before anything else is changed, if a void year's number has been used again.
SET @ddl = (
    SELECT if(count(*) = 1, '
        ALTER TABLE bid_years
        MODIFY COLUMN active_marker INT
        AS (nullif(lifecycle_state = ''BiddingActive'', 0)) STORED INVISIBLE,
        DROP KEY idx_bid_years_year,
        DROP KEY bid_years_year_unique,
        ADD CONSTRAINT bid_years_year_unique UNIQUE (year),
        ADD CONSTRAINT bid_years_canonical_address_unique UNIQUE (canonical_address),
        DROP COLUMN live_year,
        DROP COLUMN voided_at
    ', 'DO 0')
    FROM information_schema.columns
    WHERE
        table_schema = database() AND table_name = 'bid_years'
        AND column_name = 'voided_at'
);
PREPARE ddl FROM @ddl;
EXECUTE ddl;

DROP TRIGGER IF EXISTS bid_years_one_active;

CREATE TRIGGER IF NOT EXISTS bid_years_one_active BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        OLD.lifecycle_state = 'Canonicalized' AND NEW.lifecycle_state = 'BiddingActive'
        AND EXISTS (SELECT 1 FROM bid_years WHERE lifecycle_state = 'BiddingActive') THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AnotherBidYearAlreadyActive: close the active year first';
    END IF;
END;

DROP TRIGGER IF EXISTS bid_years_keys_on_insert;

CREATE TRIGGER IF NOT EXISTS bid_years_keys_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM bid_years WHERE year = NEW.year) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateBidYear: that year already exists';
    ELSEIF EXISTS (SELECT 1 FROM bid_years WHERE id = NEW.id) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: a row cannot be replaced';
    END IF;
END;

DROP TRIGGER IF EXISTS bid_years_keys_on_update;

CREATE TRIGGER IF NOT EXISTS bid_years_keys_on_update BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF (NEW.id, NEW.created_at) <> (OLD.id, OLD.created_at) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'ImmutableRecord: id and created_at never change';
    ELSEIF NEW.year <> OLD.year AND EXISTS (SELECT 1 FROM bid_years WHERE year = NEW.year) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateBidYear: that year already exists';
    END IF;
END;
