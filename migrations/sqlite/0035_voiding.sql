-- A year is voided by an event, after which voided_at is set to that event's time. It keeps its
-- state, its rows and its record, and nothing of it can be changed again.

DROP TRIGGER audit_event_types_no_insert;

INSERT OR IGNORE INTO audit_event_types (code, operation) VALUES
('BidYearVoided', NULL);

CREATE TRIGGER audit_event_types_no_insert BEFORE INSERT ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;

-- The aliases of void years, and of their areas and users.
CREATE VIEW void_aliases AS
SELECT n.id, n.alias_id
FROM canonical_address_alias AS n
INNER JOIN bid_years AS y ON y.voided_at IS NOT NULL
WHERE y.id = CASE n.target_kind
    WHEN 'bid_year' THEN n.target_id
    WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = n.target_id)
    WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = n.target_id)
END;

CREATE TRIGGER audit_events_void_needs_reason BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidYearVoided'
    AND coalesce(length(trim(json_extract(NEW.payload, '$.reason'))), 0)
    NOT BETWEEN 10 AND 2000
BEGIN
    SELECT RAISE(ABORT, 'InvalidOverrideReason: a reason is 10 to 2000 characters');
END;

-- Halfway through a lock, canonical rows can still come and go without a new event.
CREATE TRIGGER audit_events_void_needs_whole_lock BEFORE INSERT ON audit_events
WHEN
    NEW.event_type = 'BidYearVoided' AND EXISTS (
        SELECT 1 FROM audit_events AS e
        INNER JOIN bid_years AS y ON e.bid_year_id = y.id
        WHERE
            y.id = NEW.bid_year_id AND y.lifecycle_state = 'BootstrapComplete'
            AND e.event_type = 'BidYearCanonicalized'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the lock is half made; canonicalize first');
END;

-- The voiding event stays its year's newest, so open_changes never offers another to cite.
CREATE TRIGGER audit_events_none_after_void BEFORE INSERT ON audit_events
WHEN
    EXISTS (
        SELECT 1 FROM audit_events
        WHERE bid_year_id = NEW.bid_year_id AND event_type = 'BidYearVoided'
    )
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

CREATE TRIGGER bid_years_start_live BEFORE INSERT ON bid_years
WHEN NEW.voided_at IS NOT NULL
BEGIN
    SELECT RAISE(ABORT, 'InvalidValue: a new year is not void');
END;

CREATE TRIGGER bid_years_void_needs_event BEFORE UPDATE ON bid_years
WHEN
    OLD.voided_at IS NULL AND NEW.voided_at IS NOT NULL AND NOT EXISTS (
        SELECT 1 FROM audit_events
        WHERE
            bid_year_id = OLD.id AND event_type = 'BidYearVoided'
            AND occurred_at = NEW.voided_at
    )
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: voided_at is the time of a voiding event');
END;

-- Every action of every release bumps the revision first, and so stops here.
CREATE TRIGGER bid_years_void_no_update BEFORE UPDATE ON bid_years
WHEN OLD.voided_at IS NOT NULL
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

-- Aliases cite no event and have no row in the matrix, so they need guards of their own.
-- REPLACE skips the delete guard, so the other two look for the row that it would remove.
CREATE TRIGGER canonical_address_alias_void_no_insert BEFORE INSERT ON canonical_address_alias
WHEN
    EXISTS (
        SELECT 1 FROM bid_years AS y
        WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
            WHEN 'bid_year' THEN NEW.target_id
            WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
            WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
        END
    )
    OR EXISTS (SELECT 1 FROM void_aliases WHERE id = NEW.id OR alias_id = NEW.alias_id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

CREATE TRIGGER canonical_address_alias_void_no_update BEFORE UPDATE ON canonical_address_alias
WHEN
    EXISTS (
        SELECT 1 FROM bid_years AS y
        WHERE y.voided_at IS NOT NULL AND y.id = CASE NEW.target_kind
            WHEN 'bid_year' THEN NEW.target_id
            WHEN 'area' THEN (SELECT a.bid_year_id FROM areas AS a WHERE a.id = NEW.target_id)
            WHEN 'user' THEN (SELECT u.bid_year_id FROM users AS u WHERE u.id = NEW.target_id)
        END
    )
    OR EXISTS (SELECT 1 FROM void_aliases WHERE id IN (OLD.id, NEW.id) OR alias_id = NEW.alias_id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

CREATE TRIGGER canonical_address_alias_void_no_delete BEFORE DELETE ON canonical_address_alias
WHEN EXISTS (SELECT 1 FROM void_aliases WHERE id = OLD.id)
BEGIN
    SELECT RAISE(ABORT, 'OperationNotAllowed: the year is void, and can only be read');
END;

DROP VIEW canonical_addresses;

-- The address of every live year, and of its areas and users: 2027, 2027/areas/NORTH,
-- 2027/users/AB. To look one up by index, filter on kind with year and code, or with id.
CREATE VIEW canonical_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at
FROM bid_years
WHERE voided_at IS NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    y.canonical_address || '/areas/' || a.code AS address, a.created_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    y.canonical_address || '/users/' || u.initials AS address, u.created_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NULL;

-- The addresses that void years held until they were voided.
CREATE VIEW void_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at, voided_at
FROM bid_years
WHERE voided_at IS NOT NULL
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    y.canonical_address || '/areas/' || a.code AS address, a.created_at, y.voided_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    y.canonical_address || '/users/' || u.initials AS address, u.created_at, y.voided_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id
WHERE y.voided_at IS NOT NULL;
