-- name: list_page_ends(bid_year_id)
-- private
-- Where to pause when reading a whole record: after every 200 events, and after each one that is
-- about no single user, since only those can run to megabytes.
SELECT sequence_number
FROM audit_events
WHERE bid_year_id = :bid_year_id AND (user_id IS NULL OR sequence_number % 200 = 0)
ORDER BY sequence_number;

-- name: list_events_between(bid_year_id, after_number, last_number)
-- private
-- record: AuditEvent
-- One page of a record. The caller sorts it, as a payload would overfill the sort buffer of MySQL.
SELECT
    id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, user_id,
    idempotency_key, payload
FROM audit_events
WHERE
    bid_year_id = :bid_year_id
    AND sequence_number > :after_number AND sequence_number <= :last_number;
