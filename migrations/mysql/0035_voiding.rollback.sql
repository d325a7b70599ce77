DROP VIEW IF EXISTS void_addresses;

CREATE OR REPLACE VIEW canonical_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at
FROM bid_years
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    concat(y.canonical_address, '/areas/', a.code) AS address, a.created_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    concat(y.canonical_address, '/users/', u.initials) AS address, u.created_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id;

DROP TRIGGER IF EXISTS canonical_address_alias_void_no_delete;
DROP TRIGGER IF EXISTS canonical_address_alias_void_no_update;
DROP TRIGGER IF EXISTS canonical_address_alias_void_no_insert;
DROP TRIGGER IF EXISTS bid_years_void_no_update;
DROP TRIGGER IF EXISTS bid_years_void_needs_event;
DROP TRIGGER IF EXISTS bid_years_start_live;
DROP TRIGGER IF EXISTS audit_events_none_after_void;
DROP TRIGGER IF EXISTS audit_events_void_needs_whole_lock;
DROP TRIGGER IF EXISTS audit_events_void_needs_reason;

DROP VIEW IF EXISTS void_aliases;

DROP TRIGGER IF EXISTS audit_event_types_no_delete;

-- A type that is on the record stays.
DELETE FROM audit_event_types
WHERE code = 'BidYearVoided' AND code NOT IN (SELECT e.event_type FROM audit_events AS e);

CREATE TRIGGER IF NOT EXISTS audit_event_types_no_delete BEFORE DELETE ON audit_event_types
FOR EACH ROW SIGNAL SQLSTATE '45000'
    SET MESSAGE_TEXT = 'ImmutableRecord: only a migration changes the event types';
