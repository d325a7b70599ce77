-- transactional: false

-- A year can be void, and then holds neither its number nor the place of the active year.
SET @ddl = (
    SELECT if(count(*) = 0, '
        ALTER TABLE bid_years
        ADD COLUMN voided_at DATETIME(6),
        ADD COLUMN live_year INT AS (CASE WHEN voided_at IS NULL THEN year END) STORED,
        MODIFY COLUMN active_marker INT
        AS (nullif(lifecycle_state = ''BiddingActive'' AND voided_at IS NULL, 0)) STORED INVISIBLE,
        DROP KEY bid_years_canonical_address_unique,
        DROP KEY bid_years_year_unique,
        ADD CONSTRAINT bid_years_year_unique UNIQUE (live_year),
        ADD KEY idx_bid_years_year (year)
    ', 'DO 0')
    FROM information_schema.columns
    WHERE
        table_schema = database() AND table_name = 'bid_years'
        AND column_name = 'voided_at'
);
PREPARE ddl FROM @ddl;
EXECUTE ddl;

DROP TRIGGER IF EXISTS bid_years_one_active;

-- The unique index closes the race. This names the cause.
CREATE TRIGGER IF NOT EXISTS bid_years_one_active BEFORE UPDATE ON bid_years
FOR EACH ROW BEGIN
    IF
        OLD.lifecycle_state = 'Canonicalized' AND NEW.lifecycle_state = 'BiddingActive'
        AND EXISTS (
            SELECT 1 FROM bid_years WHERE lifecycle_state = 'BiddingActive' AND voided_at IS NULL
        ) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'AnotherBidYearAlreadyActive: close the active year first';
    END IF;
END;

DROP TRIGGER IF EXISTS bid_years_keys_on_insert;

CREATE TRIGGER IF NOT EXISTS bid_years_keys_on_insert BEFORE INSERT ON bid_years
FOR EACH ROW BEGIN
    IF EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year) THEN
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
    ELSEIF
        NEW.year <> OLD.year AND EXISTS (SELECT 1 FROM bid_years WHERE live_year = NEW.year) THEN
        SIGNAL SQLSTATE '45000'
            SET MESSAGE_TEXT = 'DuplicateBidYear: that year already exists';
    END IF;
END;
