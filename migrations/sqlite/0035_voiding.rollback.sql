DROP VIEW void_addresses;

DROP VIEW canonical_addresses;

CREATE VIEW canonical_addresses AS
SELECT
    'bid_year' AS kind, id, id AS bid_year_id, year, '' AS code,
    canonical_address AS address, created_at
FROM bid_years
UNION ALL
SELECT
    'area' AS kind, a.id, a.bid_year_id, y.year, a.code,
    y.canonical_address || '/areas/' || a.code AS address, a.created_at
FROM areas AS a
INNER JOIN bid_years AS y ON a.bid_year_id = y.id
UNION ALL
SELECT
    'user' AS kind, u.id, u.bid_year_id, y.year, u.initials AS code,
    y.canonical_address || '/users/' || u.initials AS address, u.created_at
FROM users AS u
INNER JOIN bid_years AS y ON u.bid_year_id = y.id;

DROP TRIGGER canonical_address_alias_void_no_delete;
DROP TRIGGER canonical_address_alias_void_no_update;
DROP TRIGGER canonical_address_alias_void_no_insert;
DROP TRIGGER bid_years_void_no_update;
DROP TRIGGER bid_years_void_needs_event;
DROP TRIGGER bid_years_start_live;
DROP TRIGGER audit_events_none_after_void;
DROP TRIGGER audit_events_void_needs_whole_lock;
DROP TRIGGER audit_events_void_needs_reason;

DROP VIEW void_aliases;

DROP TRIGGER audit_event_types_no_delete;

-- A type that is on the record stays.
DELETE FROM audit_event_types
WHERE code = 'BidYearVoided' AND code NOT IN (SELECT e.event_type FROM audit_events AS e);

CREATE TRIGGER audit_event_types_no_delete BEFORE DELETE ON audit_event_types
BEGIN
    SELECT RAISE(ABORT, 'ImmutableRecord: only a migration changes the event types');
END;
