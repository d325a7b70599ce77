-- name: list_audit_events(bid_year_id, user_id, event_type, after_number, max_rows)
-- record: AuditEvent
-- types: :user_id int?, :event_type str?, max_rows int
-- A year's events, oldest first. A user's are those about them, and those that list them under
-- users or moved.
SELECT
    id, uuid, bid_year_id, sequence_number, event_type, actor, occurred_at, user_id,
    idempotency_key, payload
FROM audit_events
WHERE
    bid_year_id = :bid_year_id AND sequence_number > :after_number
    AND (:event_type IS NULL OR event_type = :event_type)
    AND (
        :user_id IS NULL OR user_id = :user_id
        OR json_contains(payload, json_object('user_id', :user_id), '$.users')
        OR json_contains(payload, json_object('user_id', :user_id), '$.moved')
    )
ORDER BY sequence_number
LIMIT :max_rows;
