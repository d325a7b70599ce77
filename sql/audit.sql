-- name: next_sequence_number(bid_year_id)$
-- types: sequence_number int
-- The number that a year's next event takes.
SELECT coalesce(max(sequence_number), 0) + 1 AS sequence_number
FROM audit_events
WHERE bid_year_id = :bid_year_id;

-- name: insert_audit_event(bid_year_id, sequence_number, event_type, actor, user_id, idempotency_key, payload)<!
-- Put one event on the record.
INSERT INTO audit_events
(bid_year_id, sequence_number, event_type, actor, user_id, idempotency_key, payload)
VALUES (:bid_year_id, :sequence_number, :event_type, :actor, :user_id, :idempotency_key, :payload);

-- name: count_audit_events(bid_year_id, event_type)$
-- How many events of one type a year has.
SELECT count(*) AS event_count
FROM audit_events
WHERE bid_year_id = :bid_year_id AND event_type = :event_type;

-- name: find_latest_audit_event(bid_year_id, event_type)^
-- record: AuditEvent
-- A year's newest event of one type.
SELECT
    id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, user_id,
    idempotency_key, payload
FROM audit_events
WHERE id = (
    -- Only ids are sorted, as one large payload would overfill the sort buffer of MySQL.
    SELECT e.id FROM audit_events AS e
    WHERE e.bid_year_id = :bid_year_id AND e.event_type = :event_type
    ORDER BY e.sequence_number DESC
    LIMIT 1
);

-- name: find_audit_event(idempotency_key)^
-- record: AuditEvent
-- types: :idempotency_key str
-- The event that a request has already written.
SELECT
    id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, user_id,
    idempotency_key, payload
FROM audit_events
WHERE idempotency_key = :idempotency_key;

-- name: list_audit_stamps(bid_year_id)
-- record: AuditStamp
-- The number, type and time of each event of a year, oldest first, without the payloads.
SELECT sequence_number, event_type, occurred_at
FROM audit_events
WHERE bid_year_id = :bid_year_id
ORDER BY sequence_number;

-- name: list_audit_event_types()
-- Every kind of event.
SELECT code
FROM audit_event_types
ORDER BY code;
